import { readFileSync, statSync } from 'node:fs'

export const VERSION: string = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
).version

/** Also tells apart two builds of one version, such as installs from git. */
export const BUILD_ID = `${VERSION} ${statSync(new URL(import.meta.url)).mtimeMs}`
