import { join } from 'node:path'
import { root } from '../../scripts/package.ts'

export { root }

export const fixture = (name) => join(root, 'test/fixtures', name)

export const nuxt = (...args) => [
  process.execPath,
  join(root, 'node_modules/nuxt/bin/nuxt.mjs'),
  ...args,
]

export const cli = (...args) => [process.execPath, join(root, 'dist/cli/index.js'), ...args]

/** The proxy fixture is built from a copy, so that every run is the first build of a clean app. */
export const proxyApp = process.env.MATRIX_PROXY ?? join(root, '.tmp/proxy')

/** Written by `global-setup.ts`. */
export const transfersApp = join(root, '.tmp/transfers')

/** Built from a copy, like the proxy fixture. */
export const sessionApp = process.env.MATRIX_SESSION ?? join(root, '.tmp/session')
