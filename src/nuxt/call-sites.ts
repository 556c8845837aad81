import { existsSync, readdirSync, readFileSync } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import type { ApiOutput } from './api-output.ts'
import { SCRIPT_ID } from './features.ts'

/** Nuxt opens a file for each name that it is given. Past this many, finding the names in use is quicker. */
const MANY = 500

const COMPOSABLE = /\buse(?:Fetch|AsyncData)[\p{ID_Continue}$]+/gu

function namesIn(dir: string): string[] {
  return readdirSync(dir, { withFileTypes: true })
    .filter(({ name }) => !/^(?:\..*|node_modules)$/.test(name))
    .flatMap((entry) => {
      if (entry.isDirectory()) return namesIn(join(dir, entry.name))
      return entry.isFile() && SCRIPT_ID.test(entry.name)
        ? (readFileSync(join(dir, entry.name), 'utf8').match(COMPOSABLE) ?? [])
        : []
    })
}

/** Has the build mark each call site, so that a prerendered result finds its call again. */
export function markCallSites(nuxt: Nuxt, outputs: ApiOutput[]): void {
  const { dev, _prepare, _layers, optimization } = nuxt.options
  if (dev || _prepare) return
  const all = outputs.flatMap(({ config, exports }) => {
    const source = join(config.dir, 'index.js')
    return exports
      .filter((name) => /^use(?:Fetch|AsyncData)/.test(name))
      .map((name) => ({ name, source, argumentLength: 4 }))
  })
  const used =
    all.length > MANY
      ? new Set(
          _layers
            .map(({ config }) => config.srcDir)
            .filter(existsSync)
            .flatMap(namesIn),
        )
      : undefined
  optimization.keyedComposables.push(...all.filter(({ name }) => !used || used.has(name)))
}
