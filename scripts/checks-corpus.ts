// npm run corpus:checks -- <folder or document>...: tries response checks on the mock's replies.
import { statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { checkDepartures } from './check-departures.ts'
import { findEntries } from './documents.ts'

const given = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path))
if (!given.length) {
  console.error('Name documents, or folders of them: npm run corpus:checks -- <folder>')
  process.exit(2)
}

const files = given.flatMap((path) => (statSync(path).isDirectory() ? findEntries(path) : path))
const rows = []
for (const file of files) {
  const document = basename(file)
  const report = await checkDepartures(file, Number(process.env.SEED ?? 1))
  const { falseAlarms, wrongPaths } = report
  for (const fault of [...falseAlarms, ...wrongPaths]) console.log(`${document}: ${fault}`)
  rows.push({ document, ...report, falseAlarms: falseAlarms.length, wrongPaths: wrongPaths.length })
}

console.table(rows)
process.exitCode = rows.length && rows.every((row) => !row.falseAlarms && !row.wrongPaths) ? 0 : 1
