// npm run corpus -- <folder>: generates, compiles and imports every document in a folder.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { toBatches } from './corpus/batches.ts'
import { Checker } from './corpus/checker.ts'
import { Results } from './corpus/results.ts'
import { findEntries } from './documents.ts'

const TARGET_PERCENT = 99.5

const USAGE = `Name a folder of documents: npm run corpus -- <folder> [options]
  --results <file>     Keeps a line for each document, and skips those that have one
  --retry              Also checks again those that did not pass
  --timeout <seconds>  For one batch of documents. The default is 900`

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    results: { type: 'string' },
    retry: { type: 'boolean' },
    timeout: { type: 'string', default: '900' },
  },
})
if (positionals.length !== 1 || !(Number(options.timeout) > 0)) {
  console.error(USAGE)
  process.exit(2)
}

const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path)
const folder = fromCaller(positionals[0]!)
const documents = findEntries(folder).map((file) => relative(folder, file))
const results = new Results(options.results && fromCaller(options.results))

function isPending(document: string): boolean {
  const known = results.byDocument.get(document)
  return !known || (!!options.retry && known.result !== 'ok')
}

/** Prints what did not pass and the totals. Returns whether the target is met. */
function report(): boolean {
  const known = documents.flatMap((document) => results.byDocument.get(document) ?? [])
  const counts = { ok: 0, refused: 0, failed: 0 }
  for (const entry of known) {
    counts[entry.result]++
    if (entry.result !== 'ok') console.log(`${entry.document} ${entry.result}: ${entry.message}\n`)
  }
  const percent = Math.floor((counts.ok / known.length) * 10_000) / 100 || 0
  const left = documents.length - known.length
  console.log(
    `${counts.ok} of ${known.length} passed (${percent}%), ` +
      `${counts.refused} refused, ${counts.failed} failed, ${left} not checked`,
  )
  return percent >= TARGET_PERCENT && !counts.failed && !left
}

mkdirSync('.tmp', { recursive: true })
const scratch = mkdtempSync(resolve('.tmp/corpus-'))
const checker = new Checker(scratch, Number(options.timeout))

async function finish(): Promise<never> {
  await checker.stop()
  rmSync(scratch, { recursive: true })
  process.exit(report() ? 0 : 1)
}

process.once('SIGINT', finish).once('SIGTERM', finish)

const pending = documents.filter(isPending)
let done = 0
for (const batch of toBatches(folder, pending)) {
  const outcomes = await checker.check(batch.map((document) => join(folder, document)))
  for (const [index, document] of batch.entries()) results.add(document, outcomes[index]!)
  done += batch.length
  console.error(`Checked ${done} of ${pending.length}`)
}
await finish()
