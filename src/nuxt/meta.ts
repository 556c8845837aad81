import type { ModuleMeta } from '@nuxt/schema'
import { VERSION } from '../generation/version.ts'
import { PACKAGE } from '../generators/code.ts'

const compatibility = {
  // Outside this range Nuxt leaves the module out with a warning. Inside it, `checkNuxt` stops the
  // build for the few versions that we do not support, which is the clearer answer.
  nuxt: '>=3.21.0',
  // Tells Nuxt 5 that our server code needs none of its stand-ins for Nitro 2.
  server: 'nitro3',
}

/** What Nuxt reads from the module, and its registry from `dist/module.json`. */
export const META: ModuleMeta = {
  name: PACKAGE,
  version: VERSION,
  configKey: 'openapi',
  compatibility: compatibility as ModuleMeta['compatibility'],
}
