// npm run corpus -- <folder>: generates, compiles and imports every document in a folder.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { checkDocument } from './check-document.ts'
import { findEntries } from './documents.ts'

const [given] = process.argv.slice(2)
if (!given) {
  console.error('Name a folder of documents: npm run corpus -- <folder>')
  process.exit(2)
}

const folder = resolve(process.env.INIT_CWD ?? '.', given)
mkdirSync('.tmp', { recursive: true })
const scratch = mkdtempSync(resolve('.tmp/corpus-'))
const rows = []
for (const [index, file] of findEntries(folder).entries()) {
  const document = file.slice(folder.length + 1)
  try {
    const { operations, connectors, warnings, milliseconds } = await checkDocument(
      file,
      join(scratch, String(index)),
    )
    rows.push({
      document,
      result: 'ok',
      operations,
      connectors,
      warnings: warnings.length,
      'generated in (ms)': milliseconds,
    })
  } catch (error) {
    console.error(`${document}: ${(error as Error).message}\n`)
    rows.push({ document, result: 'FAILED' })
  }
}
rmSync(scratch, { recursive: true })

console.table(rows)
const passed = rows.filter(({ result }) => result === 'ok').length
console.log(`${passed} of ${rows.length} passed`)
process.exitCode = passed && passed === rows.length ? 0 : 1
