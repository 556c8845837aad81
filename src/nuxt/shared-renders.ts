import type { Nuxt } from '@nuxt/schema'
import { literal, RUNTIME } from '../generators/code.ts'
import type { ApiConfig } from './api-config.ts'
import { addNitroFile } from './nitro-files.ts'
import { hasNitro3, onNitroInit } from './nitro.ts'

/** In an app whose route rules share pages between visitors, keeps a visitor's cookies out of those. */
export function guardSharedRenders(nuxt: Nuxt, configs: ApiConfig[]): void {
  const prefixes = configs.flatMap(({ settings }) => settings.routes ?? [])
  const handler = addNitroFile(nuxt, 'shared-renders', [
    `import { createSharedRenderGuard } from '${RUNTIME}/server/shared-renders'`,
    `export default createSharedRenderGuard(${literal(prefixes)})`,
  ])
  // A page may bring its own rule, which is known only later.
  const mayShare = configs.some(({ settings }) => settings.session)
  onNitroInit(nuxt, (options) => {
    const rules = Object.values(options.routeRules ?? {})
    if (mayShare || rules.some((rule) => rule.cache || rule.isr || rule.swr))
      options.handlers.push({ route: hasNitro3(nuxt) ? '/**' : '', middleware: true, handler })
  })
}
