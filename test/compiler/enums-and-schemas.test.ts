import { expect, it } from 'vitest'
import { typeErrors } from '../support/compile.ts'
import {
  documentOf,
  importGenerated,
  integer,
  json,
  list,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'

const id = { ...integer, readOnly: true }
const document = documentOf(
  {
    '/pets': {
      post: { operationId: 'addPet', requestBody: json(ref('Pet')), ...returning(ref('Pet')) },
      put: { operationId: 'rename', requestBody: json(object({ to: string }, ['to'])) },
      patch: { operationId: 'note', requestBody: { content: { 'text/plain': {} } } },
      get: { operationId: 'receipt', ...returning(ref('Receipt')) },
    },
  },
  {
    Pet: object(
      {
        id,
        name: { ...string, minLength: 2 },
        status: { enum: ['available', 'on-hold', null] },
        size: ref('Size'),
        coats: list({ enum: ['short', 'long'] }),
        owner: object({ email: { ...string, format: 'email' }, kind: { enum: ['shop'] } }),
        young: list(ref('Pet')),
      },
      ['id', 'name'],
    ),
    Size: { type: 'integer', enum: [3, 1], 'x-enum-varnames': ['Large', 'Small'] },
    Level: { enum: [null, 'l', 'h'], 'x-enumNames': ['Low', 'High'] },
    Stars: { enum: [5, 1, '1', -1, '__proto__', "it's", ''] },
    Blank: { enum: [''] },
    Choice: { oneOf: [ref('Level'), ref('Blank'), { type: 'null' }] },
    Order: object({ state: { enum: ['inline'] } }),
    OrderState: { enum: ['named'] },
    Shape: { oneOf: [object({ kind: { const: 'dot' } }), object({ kind: { const: 'line' } })] },
    Receipt: object({ id }, ['id']),
    RenameBody: object({ other: string }),
  },
)

const { warnings: _, ...enums } = await importGenerated(document, 'enums.js')
const schemas = await importGenerated(document, 'zod.js')

it('exports named enums, and those inside a named schema', () => {
  const { Stars: _stars, ...others } = enums
  expect(others).toEqual({
    PetStatus: { available: 'available', 'on-hold': 'on-hold' },
    PetCoats: { short: 'short', long: 'long' },
    PetOwnerKind: { shop: 'shop' },
    Size: { Large: 3, Small: 1 },
    Level: { Low: 'l', High: 'h' },
    Blank: { '': '' },
    Choice: { Low: 'l', High: 'h', '': '' },
    OrderState: { named: 'named' },
    OrderState2: { inline: 'inline' },
    ShapeKind: { dot: 'dot', line: 'line' },
  })
})

it("keeps every value, in the document's order", () => {
  expect(Object.values(enums.Stars)).toEqual([5, 1, '1', -1, '__proto__', "it's", ''])
  expect(enums.Stars._5).toBe(5)
})

it('checks a form through the Standard Schema interface, as form libraries do', () => {
  for (const { '~standard': standard } of [schemas.PetSchema, schemas.AddPetBodySchema]) {
    const { issues } = standard.validate({ name: 'R', owner: { email: 'x' }, young: [{ size: 2 }] })
    expect(issues.map(({ path }) => path.join('.'))).toEqual([
      'name',
      'owner.email',
      'young.0.name',
      'young.0.size',
    ])
    expect(standard.validate({ id: 1, name: 'Rex' })).toEqual({ value: { name: 'Rex' } })
  }
})

it('answers as Yup when VeeValidate 4 asks, and as Zod otherwise', async () => {
  const { PetSchema, forVeeValidate } = schemas
  const asYup = { abortEarly: false, context: {} }
  const values = { name: 'Rex', young: [{ name: 'R' }] }
  for (const schema of [PetSchema, forVeeValidate(PetSchema.pick({ young: true }))]) {
    await expect(schema.validate(values, asYup)).rejects.toMatchObject({
      name: 'ValidationError',
      inner: [{ path: 'young[0].name', errors: [expect.stringContaining('>=2')] }],
    })
    expect(schema.validate(values)).toBe(false)
  }
  expect(await PetSchema.validate({ name: 'Rex' }, asYup)).toEqual({ name: 'Rex' })
})

it('follows the type of a schema that no request has', () => {
  expect(schemas.ReceiptSchema.parse({ id: 1 })).toEqual({ id: 1 })
  expect(schemas.ReceiptSchema.safeParse({}).success).toBe(false)
})

it('has a schema for each body, and leaves a named schema its name', () => {
  expect(Object.keys(schemas.RenameBodySchema.shape)).toEqual(['other'])
  expect(Object.keys(schemas.RenameOperationBodySchema.shape)).toEqual(['to'])
  expect(['a', {}].map((body) => schemas.NoteBodySchema.safeParse(body).success)).toEqual([
    true,
    false,
  ])
})

it('types both', async () => {
  const usage = `
    import type * as z from 'zod'
    import { PetStatus, Size } from './enums.js'
    import { AddPetBodySchema, PetSchema, ReceiptSchema, SizeSchema } from './zod.js'
    expectTypeOf<PetStatus>().toEqualTypeOf<NonNullable<T.Pet['status']>>()
    expectTypeOf<Size>().toEqualTypeOf<T.Size>()
    expectTypeOf(Size.Large).toEqualTypeOf<3>()
    // @ts-expect-error It is read-only.
    PetStatus.available = 'available'
    export const body: T.AddPetBody = PetSchema.parse({})
    expectTypeOf<z.infer<typeof AddPetBodySchema>>().not.toHaveProperty('id')
    expectTypeOf(PetSchema.pick({ name: true }).parse({})).toEqualTypeOf<{ name: string }>()
    expectTypeOf(ReceiptSchema.parse({})).toEqualTypeOf<{ id: number }>()
    expectTypeOf(SizeSchema.parse(1)).toEqualTypeOf<T.Size>()`
  expect(await typeErrors(document, usage)).toEqual([])
})
