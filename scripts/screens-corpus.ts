// npm run corpus:screens -- <folder or document>...: writes the screen of every resource, and has
// each pass the type check and ESLint, and work in Chromium on the mock.
import { statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { checkScreens, type Outcome } from './check-screens.ts'
import { findEntries } from './documents.ts'
import { installUi } from './ui-app.ts'

/** Most of a build's time is Nuxt UI's, so documents share an app as its named APIs. */
const DOCUMENTS_IN_AN_APP = 20

const given = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path))
if (!given.length) {
  console.error('Name documents, or folders of them: npm run corpus:screens -- <folder>')
  process.exit(2)
}
const documents = given.flatMap((path) => (statSync(path).isDirectory() ? findEntries(path) : path))

await installUi()
const outcomes: Outcome[] = []
for (let first = 0; first < documents.length; first += DOCUMENTS_IN_AN_APP)
  outcomes.push(...(await checkScreens(documents.slice(first, first + DOCUMENTS_IN_AN_APP))))

for (const { document, resource, refusal, faults } of outcomes) {
  if (refusal) console.log(`${basename(document)}: ${refusal}`)
  for (const fault of faults) console.log(`FAILED ${basename(document)}, ${resource}: ${fault}`)
}

function count(document: string, among: Outcome[]): object {
  const refused = among.filter(({ refusal }) => refusal).length
  const failed = among.filter(({ faults }) => faults.length).length
  const passed = among.length - refused - failed
  const withRows = among.filter(({ hasRows, faults }) => hasRows && !faults.length).length
  return { document, resources: among.length, passed, 'with rows': withRows, refused, failed }
}

const ofDocument = (file: string): Outcome[] => outcomes.filter(({ document }) => document === file)
console.table([
  ...documents.map((file) => count(basename(file), ofDocument(file))),
  count('all', outcomes),
])
process.exitCode = outcomes.some(({ faults }) => faults.length) ? 1 : 0
