import * as fc from 'fast-check'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { nameOperations } from '../../src/document/names.ts'
import { documentOf, load } from '../support/documents.ts'

const withIds = (...ids) =>
  documentOf(
    Object.fromEntries(ids.map((operationId, index) => [`/p${index}`, { get: { operationId } }])),
  )
const namesOf = ({ operations }) =>
  operations.toSorted((a, b) => a.path.localeCompare(b.path)).map(({ name }) => name)

it.each([
  [['list_pets', 'list__pets'], ['ListPets', 'ListPets2'], 1],
  [['render', 'renderRaw'], ['Render', 'RenderRaw2'], 1],
  [['same', 'same', 'same2'], ['Same', 'Same3', 'Same2'], 1],
  [
    ['import', '获取用户', 'auth:jwt.login', 'AuthController_getQR'],
    ['Import', '获取用户', 'AuthJwtLogin', 'AuthControllerGetQR'],
    0,
  ],
])('names %j', async (ids, names, clashes) => {
  const api = await load(withIds(...ids))
  expect(namesOf(api)).toEqual(names)
  expect(api.warnings.filter((warning) => warning.includes('names: {'))).toHaveLength(clashes)
})

it('names an operation without an id by its method and path', async () => {
  expect(namesOf(await load(documentOf({ '/pets/{id}': { get: {} } })))).toEqual(['GetPetsById'])
})

it('renames by route or by function, and refuses an unknown key', async () => {
  expect(namesOf(await load(withIds('a', 'b'), { names: { 'GET /p0': 'pet' } }))).toEqual([
    'Pet',
    'B',
  ])
  expect(
    namesOf(
      await load(withIds('a', 'b'), {
        names: ({ operationId }) => (operationId === 'b' ? 'bee' : undefined),
      }),
    ),
  ).toEqual(['A', 'Bee'])
  await expect(load(withIds('a'), { names: { 'GET /p1': 'pet' } })).rejects.toThrow(
    'Did you mean "GET /p0"?',
  )
})

it('gives any operations unique, valid names that do not depend on their order', () => {
  const id = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 5 }),
    fc.constantFrom('a', 'A', 'a2', 'aRaw', 'a_raw', 'aRawRaw', 'a2Raw', undefined),
  )
  const operation = fc.record({
    operationId: id,
    method: fc.constantFrom('GET', 'PUT'),
    path: fc.string({ maxLength: 3 }),
    tags: fc.constant([]),
  })
  fc.assert(
    fc.property(
      fc.uniqueArray(operation, { selector: ({ method, path }) => method + path, maxLength: 12 }),
      (operations) => {
        const [forward, backward] = [operations, operations.toReversed()].map((ordered) =>
          nameOperations(ordered, undefined, () => {}),
        )
        const exports = [...forward.values()].flatMap((name) => [
          `useAsyncData${name}`,
          `useAsyncData${name}Raw`,
        ])
        expect(new Set(exports).size).toBe(operations.length * 2)
        expect(
          exports.filter(
            (name) =>
              ![...name].every((char) =>
                ts.isIdentifierPart(char.codePointAt(0), ts.ScriptTarget.ESNext),
              ),
          ),
        ).toEqual([])
        expect(backward).toEqual(forward)
      },
    ),
    { seed: 1, numRuns: 400 },
  )
})
