import { addTemplate } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { joinLines } from '../generators/code.ts'

export function nitroFilesDirOf({ options }: Nuxt): string {
  return join(options.buildDir, 'openapi-handlers')
}

/** Writes a small entry for Nitro, such as a handler or a plugin. Returns its path. */
export function addNitroFile(nuxt: Nuxt, name: string, lines: string[]): string {
  const dst = join(nitroFilesDirOf(nuxt), `${name}.js`)
  const filename = `openapi-handlers/${name}.js`
  addTemplate({ filename, dst, write: true, getContents: () => joinLines(lines) })
  return dst
}
