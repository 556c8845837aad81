import { addPlugin, addTemplate } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { joinLines, literal, quote } from '../generators/code.ts'
import type { ApiOutput } from './api-output.ts'
import { devtoolsPathOf } from './devtools.ts'

function canFail({ config: { validate, settings } }: ApiOutput): boolean {
  const inDefaults = Object.values(settings.defaults ?? {}).map((options) => options?.validate)
  return [validate, ...inDefaults].includes('error')
}

/** Tells the runtime how to check responses. A build gets schemas only where a check can fail. */
export async function addChecks(
  nuxt: Nuxt,
  outputs: ApiOutput[],
  runtimeDir: string,
): Promise<void> {
  const { dev, _prepare } = nuxt.options
  const failing = outputs.filter(canFail)
  const modes = outputs.map(({ config }) => [config.settings.name, config.validate])
  addTemplate({
    filename: 'openapi-checks.mjs',
    getContents: () =>
      joinLines(
        `export const checksCanFail = ${failing.length > 0}`,
        `export const modes = ${literal(Object.fromEntries(modes))}`,
        `export const devtoolsPath = ${quote(dev ? devtoolsPathOf(nuxt) : '')}`,
      ),
  })
  if (!failing.length) return
  // Before Nuxt's own plugin that reads the payload.
  addPlugin({ src: join(runtimeDir, 'app/plugins/issues'), order: -40 })
  if (!dev && !_prepare) await (await import('./reply-chunks.ts')).addReplyChunks(nuxt, failing)
}
