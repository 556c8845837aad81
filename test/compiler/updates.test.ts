// The update form of a generated connector, sending through the real encoders to a real server.
import { describe, expect, it } from 'vitest'
import * as z from 'zod'
import { reply, startApi } from '../support/api.ts'
import { typeErrors } from '../support/compile.ts'
import { connectorsOf } from '../support/connector.ts'
import { documentOf, integer, list, object, ref, returning, string } from '../support/documents.ts'

const api = await startApi()
const JSON_TYPE = 'application/json'
const MULTIPART = 'multipart/form-data'
const binary = { type: 'string', format: 'binary' }

async function formFor(types, schema, options = {}, schemas = {}, hasPut = false) {
  const content = Object.fromEntries([types].flat().map((type) => [type, { schema }]))
  const operations = { patch: { operationId: 'edit', requestBody: { content } }, delete: {} }
  if (hasPut) operations.put = { operationId: 'replace', requestBody: { content } }
  const { useItemsConnector } = await connectorsOf(
    documentOf({ '/items/{id}': operations }, schemas),
  )
  return useItemsConnector({ baseURL: api.url, ...options }).update
}

/** The fields of the last request, as the platform parses them. */
async function sent() {
  const { headers, bytes, text } = api.last
  if (headers['content-type'] === JSON_TYPE) return JSON.parse(text)
  const form = await new Response(bytes, { headers }).formData()
  const read = async (name) => {
    const parts = await Promise.all(form.getAll(name).map((part) => part.text?.() ?? part))
    return [name, parts.join()]
  }
  return Object.fromEntries(await Promise.all([...form.keys()].map(read)))
}

const ERROR = Symbol('an error on the field')
const asPart = (value) => {
  if (value === null || Array.isArray(value)) return value?.join() ?? ''
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

// A schema, two values, and what is sent for an emptied field that is not nullable.
const FIELD_TYPES = {
  string: [string, 'a', 'b', ''],
  password: [{ ...string, format: 'password' }, 'a', 'b', ''],
  'string with a minLength': [{ ...string, minLength: 1 }, 'a', 'b', ERROR],
  uuid: [{ ...string, format: 'uuid' }, crypto.randomUUID(), crypto.randomUUID(), ERROR],
  url: [{ ...string, format: 'uri' }, 'https://a.example', 'https://b.example', ERROR],
  email: [{ ...string, format: 'email' }, 'a@a.example', 'b@a.example', ERROR],
  date: [{ ...string, format: 'date' }, '2031-03-04', '2031-03-05', ERROR],
  datetime: [
    { ...string, format: 'date-time' },
    '2031-03-04T08:30:00Z',
    '2031-03-04T09:00:00-05:00',
    ERROR,
  ],
  number: [integer, 1, 0, ERROR],
  boolean: [{ type: 'boolean' }, true, false, ERROR],
  enum: [{ ...string, enum: ['a', 'b'] }, 'a', 'b', ERROR],
  'enum with a blank': [{ ...string, enum: ['a', 'b', ''] }, 'a', 'b', ''],
  array: [list(string), ['a'], ['b', 'c'], []],
  object: [object({ a: integer }), { a: 1 }, { a: 2 }, ERROR],
}

describe.each([JSON_TYPE, MULTIPART])('an update as %s', (type) => {
  const onWire = (value) => (type === JSON_TYPE ? value : asPart(value))

  describe.each(Object.keys(FIELD_TYPES))('of an optional %s', (name) => {
    const [schema, first, second, empty] = FIELD_TYPES[name]
    const fields = { title: string, plain: schema, nullable: { ...schema, nullable: true } }
    let form

    /** Opens a row, edits one field if `edit` has a value, and returns what the API gets for it. */
    async function save(key, before, ...edit) {
      form ??= await formFor(type, object(fields))
      api.requests = []
      form.ui.open({ id: 1, title: 'Old', [key]: before })
      form.model.value.title = 'New'
      if (edit.length) form.model.value[key] = edit[0]
      const wasValid = form.isValid.value
      await form.execute()
      expect([form.error.value, wasValid]).toEqual([undefined, api.requests.length === 1])
      if (wasValid) return (await sent())[key]
      expect(Object.keys(form.errors.value)).toEqual([key])
      return ERROR
    }

    it.each(['plain', 'nullable'])('sets it, changes it and leaves it alone: %s', async (key) => {
      expect(await save(key, undefined, first)).toEqual(onWire(first))
      expect(await save(key, null, first)).toEqual(onWire(first))
      expect(await save(key, first, second)).toEqual(onWire(second))
      expect(await save(key, first)).toEqual(onWire(first))
      expect(await save(key, undefined)).toBeUndefined()
      expect(await save(key, null)).toBe(key === 'nullable' ? onWire(null) : undefined)
    })

    it.each(['', null, undefined])('empties it with %j, or shows an error', async (blank) => {
      expect(await save('plain', first, blank)).toEqual(empty === ERROR ? ERROR : onWire(empty))
      const keepsText = blank !== null && (name === 'string' || name === 'password')
      expect(await save('nullable', first, blank)).toEqual(onWire(keepsText ? '' : null))
    })

    it('is not held up by a field that was empty already', async () => {
      expect(await save('plain', '')).toBe(empty === '' ? '' : undefined)
      expect(await save('plain', null, '')).not.toBe(ERROR)
    })
  })

  it('empties a list', async () => {
    const form = await formFor(type, object({ tags: list(string) }))
    form.ui.open({ id: 1, tags: ['a'] })
    form.model.value.tags.pop()
    await form.execute()
    expect(await sent()).toEqual({ tags: onWire([]) })
  })

  it('empties a value inside an object', async () => {
    const form = await formFor(
      type,
      object({ title: string, box: object({ a: string, b: { ...integer, nullable: true } }) }),
    )
    form.ui.open({ id: 1, box: { a: 'a', b: 1 } })
    Object.assign(form.model.value.box, { a: undefined, b: '' })
    await form.execute()
    expect(await sent()).toEqual({ box: onWire({ a: '', b: null }) })
  })

  it('sends a number as the digits of a decimal', async () => {
    const form = await formFor(type, object({ price: { ...string, format: 'decimal' } }))
    form.ui.open({ id: 1, price: '8.00' })
    form.model.value.price = 9.5
    await form.execute()
    expect(await sent()).toEqual({ price: '9.5' })
  })

  it("sends the schema's output", async () => {
    const updateSchema = (schema) => schema.transform(({ price }) => ({ price: price.toFixed(2) }))
    const form = await formFor(type, object({ price: { type: 'number' } }), { updateSchema })
    await form.execute(1, { price: 9.5 })
    expect(await sent()).toEqual({ price: '9.50' })
  })
})

it('sends an edit that keeps a required file as the PATCH, and any other as the PUT', async () => {
  const schema = object({ title: string, photo: binary }, ['photo'])
  const form = await formFor(MULTIPART, schema, {}, {}, true)
  form.ui.open({ id: 1, title: 'Old', photo: '/a.png' })
  await form.execute()
  form.setField('photo', new File(['new'], 'a'))
  await form.execute()
  expect(api.lines).toEqual(['PATCH /items/1', 'PUT /items/1'])
})

describe.each([[[MULTIPART]], [[JSON_TYPE, MULTIPART]]])('a file in %j', (types) => {
  const files = {
    title: string,
    photo: { ...binary, nullable: true },
    gallery: list(binary),
    pages: list(object({ scan: binary })),
  }
  const row = { id: 1, title: 'Old', photo: '/a.png', gallery: ['/b.png'] }

  async function save(edits, required) {
    const form = await formFor(types, object(files, required))
    form.ui.open(row)
    form.setValues(edits)
    await form.execute()
    return form.hasErrors.value ? form.errors.value : sent()
  }

  it.each([[[]], [['photo', 'gallery']]])(
    'is left out while it is a URL, required: %j',
    async (required) => {
      expect(await save({ title: 'New' }, required)).toEqual({ title: 'New' })
    },
  )

  it('is left out inside a list, and in data given to execute', async () => {
    const form = await formFor(types, object(files))
    await form.execute(1, { ...row, pages: [{ scan: '/c.png' }, { scan: new File(['new'], 'd') }] })
    expect(await sent()).toEqual({ title: 'Old', 'pages[1][scan]': 'new' })
  })

  it('is replaced', async () => {
    expect(await save({ photo: new File(['new'], 'a') })).toEqual({ title: 'Old', photo: 'new' })
  })

  it('is emptied', async () => {
    const emptied = types.includes(JSON_TYPE)
      ? { photo: null, gallery: [] }
      : { photo: '', gallery: '' }
    expect(await save({ photo: null, gallery: [] })).toEqual({ title: 'Old', ...emptied })
  })

  it('shows an error when it is changed to something that is no file', async () => {
    expect(Object.keys(await save({ photo: 'C:\\fakepath\\a.png' }))).toEqual(['photo'])
  })
})

describe('an optional URL', () => {
  const schema = object({ site: { ...string, format: 'uri' } })

  it('counts as held once it is saved', async () => {
    const form = await formFor(JSON_TYPE, schema)
    form.ui.open({ id: 1, site: '' })
    form.setField('site', 'https://a.example')
    await form.execute()
    form.setField('site', '')
    await form.execute()
    expect([api.requests.length, form.errors.value]).toEqual([1, { site: ['Cannot be empty'] }])
  })

  it('can be emptied where updateSchema allows that', async () => {
    const updateSchema = (own) => own.extend({ site: own.shape.site.or(z.literal('')) })
    const form = await formFor(JSON_TYPE, schema, { updateSchema })
    form.ui.open({ id: 1, site: 'https://a.example' })
    form.setField('site', '')
    await form.execute()
    expect(await sent()).toEqual({ site: '' })
  })
})

it("shows the messages of the server's refusal", async () => {
  const form = await formFor(JSON_TYPE, object({ email: string }))
  api.answer = () => reply(400, { message: ['email must be an email', 'Quota reached.'] })
  await form.execute(1, { email: 'a' })
  expect(form.errors.value).toEqual({ email: ['email must be an email'], '': ['Quota reached.'] })
})

it('makes a select of a choice that may be blank or null', async () => {
  const schemas = {
    Size: { ...string, enum: ['small', 'large'] },
    Blank: { enum: [''] },
    Null: { enum: [null] },
  }
  const size = { nullable: true, oneOf: Object.keys(schemas).map(ref) }
  const form = await formFor(JSON_TYPE, object({ size }), {}, schemas)
  expect(form.fields.value).toMatchObject([
    {
      type: 'enum',
      options: [
        { value: 'small', label: 'Small' },
        { value: 'large', label: 'Large' },
      ],
    },
  ])
})

it.each([
  [string, integer],
  [integer, string],
])(
  "takes a row's id for a path of %j, and callbacks that use the connector",
  async (inPath, inRow) => {
    const row = object({ id: inRow }, ['id'])
    const parameters = [{ name: 'id', in: 'path', required: true, schema: inPath }]
    const document = documentOf({
      '/items': { get: returning(list(row)) },
      '/items/{id}': { parameters, get: returning(row), put: {}, delete: {} },
    })
    const usage = `
    import { useItemsConnector } from './index.js'
    const { getAll, get, update, del } = useItemsConnector({
      onSuccess: () => getAll.load(),
      onError: async () => await getAll.load(),
      onFinish: () => get.clear(),
    })
    const second = await useItemsConnector({}, { onSuccess: () => second.getAll.load() })
    const { id } = getAll.items.value[0]!
    await Promise.all([get.load(id), update.load(id), update.execute(id), del.execute(id)])
    // @ts-expect-error no id
    get.load(true)`
    expect(await typeErrors(document, usage)).toEqual([])
  },
)
