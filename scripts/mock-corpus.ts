// npm run corpus:mock -- <folder or document>...: has Ajv judge the mock's JSON successes.
import { statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { checkMock } from './check-mock.ts'
import { findEntries } from './documents.ts'

const TARGET_PERCENT = 99

const given = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path))
if (!given.length) {
  console.error('Name documents, or folders of them: npm run corpus:mock -- <folder>')
  process.exit(2)
}

const rows = []
for (const file of given.flatMap((path) =>
  statSync(path).isDirectory() ? findEntries(path) : path,
)) {
  const { operations, stateful, misses, onlyAmbiguous } = await checkMock(
    file,
    Number(process.env.SEED ?? 1),
  )
  const document = basename(file)
  for (const miss of misses) console.log(`${document}: ${miss}`)
  const valid = operations - misses.length
  const percentOf = (count: number): number =>
    operations ? Math.floor((count / operations) * 1000) / 10 : 100
  rows.push({
    document,
    operations,
    stateful,
    valid,
    percent: percentOf(valid),
    'heeding discriminators': percentOf(valid + onlyAmbiguous),
  })
}

console.table(rows)
const passed = rows.filter(({ percent }) => percent >= TARGET_PERCENT).length
console.log(`${passed} of ${rows.length} documents reach ${TARGET_PERCENT}%`)
process.exitCode = passed && passed === rows.length ? 0 : 1
