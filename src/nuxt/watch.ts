import { existsSync, type FSWatcher, watch } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { basename, dirname } from 'pathe'
import { UserError } from '../errors.ts'
import { isRemote, toPath } from '../spec/source.ts'
import { type ApiOutput, logger } from './api-output.ts'
import { checkExportClashes, refreshAutoImports } from './imports.ts'
import { followVite } from './vite-servers.ts'

/** Editors save in several steps. */
const SETTLE_MS = 30

function report(error: unknown): void {
  logger.error(error instanceof UserError ? error.message : error)
}

/** In dev, regenerates an API when a file of its document is saved. */
export function watchDocuments(nuxt: Nuxt, outputs: ApiOutput[], onRoutes: () => void): void {
  const vite = followVite(nuxt)
  let queue = Promise.resolve()

  for (const output of outputs) {
    let watchers: FSWatcher[] = []
    const later = (run: () => Promise<void>): (() => void) => {
      let timer: NodeJS.Timeout | undefined
      return () => {
        clearTimeout(timer)
        timer = setTimeout(() => (queue = queue.then(run).catch(report)), SETTLE_MS)
      }
    }

    const write = async (): Promise<void> => {
      await output.writeRoutes()
      onRoutes()
      const changed = await output.writeCode()
      if (changed.length) await refreshAutoImports()
      vite.reload(changed.filter((path) => path.endsWith('.js')))
    }

    const regenerate = later(async () => {
      const known = new Set(output.exports)
      await output.generate().finally(start)
      checkExportClashes(outputs)
      await write()
      // A page that was compiled before its composable existed has no import for it.
      vite.reload(vite.filesThatName(output.exports.filter((name) => !known.has(name))))
      output.writeTypes().catch(report)
    })
    const rewrite = later(write)

    // Folders are watched, since saving by rename would leave a watcher on the old file.
    function start(): void {
      const previous = watchers
      const files = [...output.generator.requested].filter((url) => !isRemote(url)).map(toPath)
      watchers = [...Map.groupBy(files, dirname)]
        .filter(([dir]) => existsSync(dir))
        .map(([dir, inside]) =>
          watch(
            dir,
            (_, name) => inside.some((file) => basename(file) === name) && regenerate(),
          ).on('error', report),
        )
      for (const watcher of previous) watcher.close()
    }

    start()
    // The user may take a route over, hand one back, or add a transformer.
    const serverWatcher =
      output.config.server && existsSync(nuxt.options.serverDir)
        ? watch(nuxt.options.serverDir, { recursive: true }, rewrite).on('error', report)
        : undefined
    nuxt.hook('close', () => [...watchers, serverWatcher].forEach((watcher) => watcher?.close()))
    output.writeTypes().catch(report)
  }
}
