import { join } from 'node:path'
import { expect, it } from 'vitest'
import { checkSnippets } from '../../scripts/check-snippets.ts'
import { describeOperation } from '../../src/generators/catalog/operations.ts'
import { loadFrom } from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { root } from '../support/paths.ts'

const document = join(root, 'playground/openapi.yaml')

it("has a snippet for each of the playground's operations that type-checks and succeeds", async () => {
  const statuses = Object.entries(await checkSnippets(document, scratch()))
  expect([statuses.length, statuses.filter(([, status]) => status >= 300)]).toEqual([11, []])
})

it('signs in through the session, where that operation has no route', async () => {
  const api = await loadFrom(document)
  const settings = { name: 'default', generators: [], session: { signIn: 'POST /session' } }
  const { snippet } = describeOperation(
    api,
    api.operations.find(({ id }) => id === 'signIn'),
    settings,
  )
  expect(snippet).toMatch(
    /= useApiSession\(\)\nconst execute = \(\) => signIn\(\{ body: \{ name: '.+' \} \}\)\n/,
  )
})
