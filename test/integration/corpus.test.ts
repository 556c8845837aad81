import { join } from 'node:path'
import { expect, it } from 'vitest'
import { root } from '../../scripts/package.ts'
import { run } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { documentOf, returning, string } from '../support/documents.ts'
import { scratch } from '../support/files.ts'

const api = await startApi(() => string)

it('keeps results, resumes, retries what did not pass, and downloads nothing', async () => {
  const documentFor = (schema) => JSON.stringify(documentOf({ '/a': { get: returning(schema) } }))
  const dir = scratch({
    'provider/good.json': documentFor(string),
    'remote.json': documentFor({ $ref: `${api.url}/name.json` }),
  })
  const command = [process.execPath, 'scripts/corpus.ts', dir, '--results', join(dir, 'results')]
  const corpus = (...options) => run([...command, ...options], root)

  const timedOut = await corpus('--timeout', '0.001')
  expect(timedOut.output).toContain('0 of 2 passed (0%), 0 refused, 2 failed')

  const resumed = await corpus()
  expect(resumed.output).not.toContain('Checked')
  expect(resumed.output).toContain('2 failed')

  const retried = await corpus('--retry')
  expect(retried.output).toMatch(/remote\.json refused: .* is a URL, and this run is offline/)
  expect(retried.output).toContain('1 of 2 passed (50%), 1 refused, 0 failed')
  expect([retried.code, api.lines]).toEqual([1, []])
})
