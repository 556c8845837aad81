import { existsSync, watch } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { UserError } from '../errors.ts'
import { isRemote, toPath } from '../document/source.ts'
import { type ApiOutput, logger } from './api-output.ts'
import { checkExportClashes, refreshTemplates } from './imports.ts'
import { followVite } from './vite-servers.ts'
import { watchFiles } from './watch-files.ts'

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
    let stop: (() => void) | undefined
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
      if (changed.length) await refreshTemplates()
      vite.reload(changed.filter((path) => path.endsWith('.js')))
    }

    const regenerate = later(async () => {
      const known = new Set(output.exports)
      // A folder that was made again is watched before it is read, so that no save is missed.
      start()
      await output.generate().finally(start)
      checkExportClashes(outputs)
      await write()
      // A page that was compiled before its composable existed has no import for it.
      vite.reload(vite.filesThatName(output.exports.filter((name) => !known.has(name))))
    })
    const rewrite = later(write)

    function start(): void {
      const stopPrevious = stop
      const files = [...output.generator.requested].filter((url) => !isRemote(url)).map(toPath)
      stop = watchFiles(files, nuxt.options.rootDir, regenerate, report)
      stopPrevious?.()
    }

    start()
    // The user may take a route over, hand one back, or add a transformer.
    const serverWatcher =
      output.config.server && existsSync(nuxt.options.serverDir)
        ? watch(nuxt.options.serverDir, { recursive: true }, rewrite).on('error', report)
        : undefined
    nuxt.hook('close', () => {
      stop?.()
      serverWatcher?.close()
    })
  }
}
