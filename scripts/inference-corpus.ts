// npm run corpus:inference -- <folder>: counts what is inferred from every document below a folder.
import { globSync } from 'node:fs'
import { resolve } from 'node:path'
import { doubtsAboutConnectors } from '../src/generators/inference/doubts.ts'
import { chooseId } from '../src/generators/inference/ids.ts'
import { findPageParams, hasPosition } from '../src/generators/inference/page-params.ts'
import { conventionOf } from '../src/generators/inference/pages.ts'
import { resolveResources } from '../src/generators/inference/resources.ts'
import { loadApi } from '../src/document/load.ts'
import { Sources, toInput } from '../src/document/source.ts'

if (process.argv.length !== 3) {
  console.error('Name a folder of documents: npm run corpus:inference -- <folder>')
  process.exit(2)
}

const folder = resolve(process.env.INIT_CWD ?? '.', process.argv[2]!)
const counts: Record<string, number> = {}
const count = (label: string, holds: unknown = true): void =>
  void (counts[label] = (counts[label] ?? 0) + Number(!!holds))

for (const file of globSync('**/*.{json,yaml,yml}', { cwd: folder })) {
  const api = await loadApi(new Sources(toInput(resolve(folder, file))))
  count('Documents')
  for (const operation of api.operations) {
    if (operation.method !== 'GET' || !hasPosition(findPageParams(api, operation))) continue
    const convention = conventionOf(api, operation)
    count('Reads that take a page, an offset or a cursor')
    count('  with pagination', !!convention)
    count('  with a warning', !!convention?.rivalTotals.length)
  }
  for (const resource of resolveResources(api)) {
    const { get, update, delete: remove } = resource.parts
    const item = get ?? update ?? remove
    const warns = doubtsAboutConnectors(api, [resource], '').length
    count('Resources')
    count('  that address an item', !!item)
    count('  with an id for it', !!item && !!chooseId(api, resource, item).key)
    count('  that warn', !!warns)
  }
}
console.table(counts)
