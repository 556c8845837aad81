import type { Nuxt, NuxtHooks } from '@nuxt/schema'

type ViteServer = Parameters<NuxtHooks['vite:serverCreated']>[0]

export interface ViteServers {
  /** Tells Vite of a change that it cannot see. It does not watch the build directory. */
  reload: (files: string[]) => void
  /** The app's own files whose compiled code has one of these identifiers. */
  filesThatName: (names: string[]) => string[]
}

const IDENTIFIER = /[\p{ID_Continue}$]+/gu

/** Vite's dev servers, as Nuxt creates them. */
export function followVite(nuxt: Nuxt): ViteServers {
  const servers = new Set<ViteServer>()
  nuxt.hook('vite:serverCreated', (server) => void servers.add(server))

  function reload(files: string[]): void {
    for (const file of files) {
      for (const { watcher } of servers) {
        watcher.emit('change', file)
        watcher.emit('all', 'change', file)
      }
    }
  }

  function filesThatName(names: string[]): string[] {
    if (!names.length) return []
    const wanted = new Set(names)
    const files = [...servers]
      .flatMap(({ environments }) => Object.values(environments))
      .flatMap(({ moduleGraph }) => [...moduleGraph.idToModuleMap.values()])
      .flatMap(({ file, transformResult }) => {
        if (!file || file.includes('/node_modules/')) return []
        const words = transformResult?.code.match(IDENTIFIER)
        return words?.some((word) => wanted.has(word)) ? file : []
      })
    return [...new Set(files)]
  }

  return { reload, filesThatName }
}
