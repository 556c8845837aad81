import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import type { ApiOutput } from './api-output.ts'

/** Has the build mark each call of a composable, so that two with a `transform` are told apart. */
export function markCallSites(nuxt: Nuxt, outputs: ApiOutput[]): void {
  if (nuxt.options._prepare) return
  for (const { config, exports } of outputs) {
    const source = join(config.dir, 'index.js')
    for (const name of exports.filter((name) => /^use(?:Fetch|AsyncData)/.test(name)))
      nuxt.options.optimization.keyedComposables.push({ name, source, argumentLength: 4 })
  }
}
