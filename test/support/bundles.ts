import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { readTree } from './files.ts'

/** A file for an app, with which its build notes the modules that leave code in each chunk. */
export const RECORD_MODULES = {
  'modules/record-modules.js': `import { appendFileSync } from 'node:fs'

export default function (_, nuxt) {
  const plugin = {
    name: 'record-modules',
    writeBundle(_, bundle) {
      for (const { fileName, modules = {} } of Object.values(bundle)) {
        const ids = Object.keys(modules).filter((id) => modules[id].renderedLength)
        appendFileSync(nuxt.options.rootDir + '/chunks.jsonl', JSON.stringify([fileName, ids]) + '\\n')
      }
    },
  }
  nuxt.options.vite.plugins = [nuxt.options.vite.plugins, plugin]
  nuxt.hook('nitro:init', ({ hooks }) =>
    hooks.hook('rollup:before', (_, { plugins }) => void plugins.push(plugin)),
  )
}`,
}

/** The modules in the client's, the renderer's and Nitro's chunks, or in those that `keep` accepts. */
export const bundledModules = (dir, keep = () => true) =>
  readFileSync(join(dir, 'chunks.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .flatMap(([chunk, modules]) => (keep(chunk) ? modules : []))

export const DEVTOOLS =
  /\/dist\/(?:devtools\/|runtime\/(?:devtools\/|app\/dev\/|app\/plugins\/devtools\.))/
export const CHECKS = /\/dist\/runtime\/(?:core\/(?:check|departures)|app\/plugins\/issues)\./

/** Finds a build's modules by their path, and its files by their text. */
export function searchBuild(dir) {
  const output = Object.entries(readTree(join(dir, '.output')))
  return {
    modules: (pattern) => bundledModules(dir).filter((id) => pattern.test(id)),
    files: (pattern) => output.filter(([, text]) => pattern.test(text)).map(([path]) => path),
  }
}
