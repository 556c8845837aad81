import { describe, expect, it } from 'vitest'
import { generateTypes } from '../../src/generators/types/index.ts'
import { typeErrors } from '../support/compile.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'

const same = (actual, expected) => `expectTypeOf<${actual}>().toEqualTypeOf<${expected}>()\n`
const extending = (parent, properties) => ({
  allOf: [ref(parent), object(properties, Object.keys(properties))],
})

describe('a discriminator without oneOf', () => {
  const zoo = (discriminator, more = {}, kind = string) =>
    documentOf(
      {
        '/pet': { get: returning(ref('Pet')), post: { requestBody: json(ref('Pet')) } },
        '/owner': { put: { requestBody: json(ref('Owner')), ...returning(ref('Owner')) } },
      },
      {
        Pet: {
          ...object({ kind, name: string }, ['kind']),
          discriminator: { propertyName: 'kind', ...discriminator },
        },
        Cat: extending('Pet', { lives: integer }),
        Dog: extending('Pet', { trick: string }),
        Owner: object({ pets: list(ref('Pet')) }, ['pets']),
        ...more,
      },
    )
  const KINDS = 'T.GetPetResponse["kind"]'

  it.each([
    ['Cat', {}],
    ['cat', { mapping: { cat: '#/components/schemas/Cat', dog: 'Dog' } }],
  ])('narrows a reply by %s at any depth, and leaves the base as it is', async (tag, rest) => {
    const usage = `${same('T.Pet', '{ kind: string, name?: string }')}
      const tell = (pet: T.GetPetResponse): T.Cat | string => pet.kind === '${tag}' ? pet : pet.trick
      export const told = (owner: T.PutOwnerResponse) => owner.pets.map(tell)
      export const widened = (pet: T.GetPetResponse): T.Pet => pet`
    expect(await typeErrors(zoo(rest), usage)).toEqual([])
  })

  it('lets a request take the base, a subtype or a reply, and keeps its Zod an object', async () => {
    const usage = `import { postPetBodySchema } from './schemas.js'
      export const sent = (pet: T.Pet, cat: T.Cat, reply: T.GetPetResponse): T.PostPetBody[] =>
        [pet, cat, reply, { kind: 'Cat', lives: 9 }]
      export const nested = (pet: T.Pet): T.PutOwnerBody => ({ pets: [pet] })
      // @ts-expect-error lives is a number
      export const wrong: T.PostPetBody = { kind: 'Cat', lives: 'nine' }
      postPetBodySchema.extend({})`
    expect(await typeErrors(zoo(), usage)).toEqual([])

    const { postPetBodySchema: schema } = await importGenerated(zoo(), 'schemas.js', ['connectors'])
    expect(schema.extend({}).parse({ kind: 'Cat', lives: 9 })).toEqual({ kind: 'Cat', lives: 9 })
    expect(schema.safeParse({ kind: 'Cat', lives: 'nine' }).success).toBe(false)
  })

  it.each([
    [
      'a grandchild',
      zoo({}, { Lion: extending('Cat', { mane: string }) }),
      '"Cat" | "Dog" | "Lion"',
    ],
    [
      'a child that adds nothing',
      zoo({}, { Fish: { allOf: [ref('Pet')] } }),
      '"Cat" | "Dog" | "Fish"',
    ],
    ['no alias', zoo({}, { Animal: ref('Pet') }), '"Cat" | "Dog"'],
    ['a base that is mapped', zoo({ mapping: { other: 'Pet' } }), '"Cat" | "Dog" | "other"'],
    ['a value that no child has', zoo({}, {}, { enum: ['Cat', 'Eel'] }), '"Cat" | "Eel"'],
    ['a default mapping', zoo({ defaultMapping: 'Dog' }), 'string'],
    [
      'a mapped schema that does not extend the base',
      zoo({ mapping: { eel: 'Eel' } }, { Eel: object({ volts: integer }) }),
      '"Cat" | "Dog" | "eel"',
    ],
    [
      "Swagger's own value",
      zoo({}, { Eel: { ...extending('Pet', {}), 'x-discriminator-value': 'eel' } }),
      '"Cat" | "Dog" | "eel"',
    ],
    [
      'a child with a union that leads back to the base',
      zoo(
        {},
        { Eel: { allOf: [ref('Pet'), ref('Host')] }, Host: { oneOf: [ref('Pet'), ref('Owner')] } },
      ),
      '"Cat" | "Dog" | "Eel"',
    ],
  ])('counts %s', async (_, document, kinds) => {
    expect(await typeErrors(document, same(KINDS, kinds))).toEqual([])
  })

  it('selects the only subtype by an enum with one value', async () => {
    const document = zoo({}, {}, { enum: ['Cat'] })
    const usage = same('T.GetPetResponse["lives"]', 'number')
    expect([await typeErrors(document, usage), (await load(document)).warnings]).toEqual([[], []])
  })

  it('is not started anew by a member of a oneOf that repeats the mapping', async () => {
    const discriminator = { propertyName: 'kind', mapping: { cat: 'Cat', dog: 'Dog' } }
    const document = documentOf(
      { '/pet': { get: returning(ref('Pet')) }, '/cat': { get: returning(ref('Cat')) } },
      {
        Pet: {
          allOf: [
            { ...object({ kind: string }), discriminator },
            { oneOf: [ref('Cat'), ref('Dog')] },
          ],
        },
        Cat: { ...extending('Pet', { lives: integer }), discriminator },
        Dog: extending('Pet', { trick: string }),
      },
    )
    const usage = same(KINDS, '"cat" | "dog"') + same('T.GetCatResponse', 'T.Cat')
    expect([await typeErrors(document, usage), (await load(document)).warnings]).toEqual([[], []])
  })

  it("stays a base where a subtype describes the base's free-form property", async () => {
    const document = zoo(
      {},
      {
        Pet: {
          ...object({ kind: string, notes: { type: 'object' } }),
          discriminator: { propertyName: 'kind' },
        },
        Cat: extending('Pet', { notes: ref('Notes') }),
        Notes: object({ diet: string }, ['diet']),
      },
    )
    const usage = `export const widened = (pet: T.GetPetResponse): T.Pet => pet
      export const diet = (pet: T.GetPetResponse): string => pet.kind === 'Cat' ? pet.notes.diet : ''
      export const sent = (pet: T.GetPetResponse): T.PostPetBody => pet`
    expect(await typeErrors(document, usage)).toEqual([])
  })

  it('finds the subtypes that a filter leaves unused', async () => {
    const document = zoo({}, { Lion: extending('Cat', { mane: string }), Unused: string })
    const api = await load(document, { include: ['/pet'] })
    expect([...api.schemas.keys()]).toEqual(['Cat', 'Dog', 'Lion', 'Pet'])
    expect(generateTypes(api, 'default')).toContain('GetPetResponse = AnyPet')
  })

  it('finds subtypes in other files, by a component or by the mapping', async () => {
    const child = (properties) => ({ allOf: [{ $ref: 'pet.json' }, object(properties)] })
    const files = {
      'pet.json': {
        ...object({ kind: string }),
        discriminator: { propertyName: 'kind', mapping: { dog: './dog.json' } },
      },
      'cat.json': child({ lives: integer }),
      'dog.json': child({ trick: string }),
    }
    const document = documentOf(
      { '/pet': { get: returning({ $ref: 'pet.json' }) } },
      { Cat: { $ref: 'cat.json' } },
    )
    expect(await typeErrors(document, same(KINDS, '"Cat" | "dog"'), files)).toEqual([])
  })

  it('warns where no value of the property selects a subtype', async () => {
    expect((await load(zoo({}, {}, { enum: ['CAT', 'DOG'] }))).warnings).toEqual([
      expect.stringMatching(/^"discriminator" at \S+\/Pet is left out/),
    ])
  })
})

describe('$dynamicRef', () => {
  const binding = (schema) => ({ $defs: { row: { $dynamicAnchor: 'row', ...schema } } })
  const page = object({ items: list({ $dynamicRef: '#row' }) }, ['items'])
  const schemas = {
    Pet: object({ name: string }),
    Page: { ...page, ...binding({}) },
    PetPage: { ...ref('Page'), ...binding(ref('Pet')) },
  }

  it('takes the binding of the schema that uses the template, at any depth', async () => {
    const document = documentOf(
      { '/a': { get: returning({ ...ref('Reply'), ...binding(integer) }) } },
      {
        ...schemas,
        Reply: object({ page: ref('Page'), next: ref('Reply') }, ['page', 'next']),
        Words: { allOf: [ref('Page'), object({ total: integer })], ...binding(string) },
        Tree: {
          $dynamicAnchor: 'node',
          ...object({ kids: list({ $dynamicRef: '#node' }) }, ['kids']),
        },
        Oak: { $dynamicAnchor: 'node', ...extending('Tree', { age: integer }) },
      },
    )
    const usage = [
      same('T.PetPage["items"]', 'T.Pet[]'),
      same('T.Page["items"]', 'unknown[]'),
      same('T.Words', '{ items: string[], total?: number }'),
      same('T.GetAResponse["next"]["page"]["items"]', 'number[]'),
      same('T.Oak["kids"][0]["kids"][0]["age"]', 'number'),
      same('keyof T.Tree["kids"][0]', '"kids"'),
    ]
    expect(await typeErrors(document, usage.join(''))).toEqual([])
  })

  it('warns of a template without a default only where an operation leaves it unbound', async () => {
    const warningsFor = async (name) =>
      (await load(documentOf({ '/a': { get: returning(ref(name)) } }, { ...schemas, Page: page })))
        .warnings
    expect(await warningsFor('PetPage')).toEqual([])
    expect(await warningsFor('Page')).toEqual([
      expect.stringMatching(/^"\$dynamicRef" at \S+\/Page\/properties\/items\/items /),
    ])
  })
})

it('ends on conditions that lead back to their own schema', async () => {
  const branch = { ...object({ a: string }), if: true, then: ref('Tree') }
  const document = documentOf(
    { '/a': { get: {} } },
    { Tree: object({ left: branch, right: branch }) },
  )
  const usage = 'export const tree: T.Tree = { left: { right: { a: "" } } }'
  expect(await typeErrors(document, usage)).toEqual([])
})
