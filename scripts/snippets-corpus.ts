// npm run corpus:snippets -- <document> [count]: runs a sample of the DevTools snippets in an app.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { resolve } from 'node:path'
import { checkSnippets } from './check-snippets.ts'

const [document, count = '60'] = process.argv.slice(2)
if (!document || !(Number(count) >= 1)) {
  console.error('Name a document: npm run corpus:snippets -- <document> [count]')
  process.exit(2)
}

mkdirSync('.tmp', { recursive: true })
const dir = mkdtempSync(resolve('.tmp/snippets-'))
try {
  const statuses = Object.entries(
    await checkSnippets(resolve(process.env.INIT_CWD ?? '.', document), dir, Number(count)),
  )
  const refused = statuses.filter(([, status]) => status >= 400)
  for (const [id, status] of refused) console.log(`${id}: ${status}`)
  console.log(
    `${statuses.length} type-check and get a reply, and ${refused.length} of those are refusals.`,
  )
  process.exitCode = refused.length ? 1 : 0
} finally {
  rmSync(dir, { recursive: true })
}
