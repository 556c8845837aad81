import { expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { documentOf, json, object, sdkFor, string } from '../support/documents.ts'

const api = await startApi()
const FORM = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'
const BYTES = Buffer.from([0x00, 0xff, 0xfe, 0x80])

async function send(content, params, options) {
  const sdk = await sdkFor(documentOf({ '/a': { patch: { requestBody: { content } } } }), {
    baseURL: api.url,
  })
  await sdk.patchA(params, options)
  return [api.last.headers['content-type'], api.last.bytes.toString('latin1')]
}

it.each([false, 0, null, 'hi'])('sends %j as JSON', async (body) => {
  expect(await send({ 'application/json': {} }, { body })).toEqual([
    'application/json',
    JSON.stringify(body),
  ])
})

it('sends no body for undefined', async () => {
  expect(await send({ 'application/json': {} }, {})).toEqual([undefined, ''])
})

it('uses the declared +json type', async () => {
  expect(await send({ 'application/merge-patch+json': {} }, { body: { a: null } })).toEqual([
    'application/merge-patch+json',
    '{"a":null}',
  ])
})

it('defaults to JSON, and lets content-type select another', async () => {
  const content = { 'text/csv': {}, [FORM]: {}, 'application/json': {} }
  expect(await send(content, { body: { a: 1 } })).toEqual(['application/json', '{"a":1}'])
  expect(await send(content, { body: 'a,b', headers: { 'content-type': 'text/csv' } })).toEqual([
    'text/csv',
    'a,b',
  ])
  expect(
    await send(content, { body: { user: 'a b', pin: 7 }, headers: { 'Content-Type': FORM } }),
  ).toEqual([FORM, 'user=a+b&pin=7'])
})

it("follows a form's encoding", async () => {
  const encoding = { ids: { explode: false }, card: { style: 'deepObject' } }
  expect(
    (await send({ [FORM]: { encoding } }, { body: { ids: [1, 2], card: { no: 4 } } }))[1],
  ).toBe('ids=1,2&card%5Bno%5D=4')
})

it('writes files, JSON and plain parts', async () => {
  const body = {
    photo: new File([BYTES], 'a "b".png'),
    meta: { a: 1 },
    tags: ['x', 'y'],
    skipped: undefined,
  }
  const [type, text] = await send(
    { 'multipart/form-data': { encoding: { photo: { contentType: 'image/png' } } } },
    { body },
  )
  expect(text.replaceAll(type.split('boundary=')[1], 'B').split('\r\n')).toEqual([
    '--B',
    'Content-Disposition: form-data; name="photo"; filename="a %22b%22.png"',
    'Content-Type: image/png',
    '',
    BYTES.toString('latin1'),
    '--B',
    'Content-Disposition: form-data; name="meta"',
    'Content-Type: application/json',
    '',
    '{"a":1}',
    '--B',
    'Content-Disposition: form-data; name="tags"',
    '',
    'x',
    '--B',
    'Content-Disposition: form-data; name="tags"',
    '',
    'y',
    '--B--',
    '',
  ])
})

it.each([() => new Blob([BYTES]), () => BYTES, () => new Response(BYTES).body])(
  'passes bytes through',
  async (make) => {
    expect(await send({ 'application/octet-stream': {} }, { body: make() })).toEqual([
      'application/octet-stream',
      BYTES.toString('latin1'),
    ])
  },
)

it('passes FormData and URLSearchParams through', async () => {
  const form = new FormData()
  form.set('a', 'b')
  expect(await send({ 'multipart/form-data': {} }, { body: form })).toEqual([
    expect.stringContaining('boundary='),
    expect.stringContaining('name="a"\r\n\r\nb'),
  ])
  expect((await send({ [FORM]: {} }, { body: new URLSearchParams({ a: 'b c' }) }))[1]).toBe('a=b+c')
})

it('needs a bodySerializer for an object as XML', async () => {
  await expect(send({ 'application/xml': {} }, { body: { a: 1 } })).rejects.toThrow(
    'bodySerializer',
  )
  expect(
    await send(
      { 'application/xml': {} },
      { body: { a: 1 } },
      { bodySerializer: ({ a }) => `<a>${a}</a>` },
    ),
  ).toEqual(['application/xml', '<a>1</a>'])
})

it('labels what a bodySerializer wrote as the default media type', async () => {
  expect(
    await send(
      { 'application/xml': {}, 'application/json': {} },
      { body: { a: 1 } },
      { bodySerializer: JSON.stringify },
    ),
  ).toEqual(['application/json', '{"a":1}'])
})

it('never loses a file in JSON', async () => {
  const body = { photos: [new Blob(['bytes'])] }
  expect(await send({ 'application/json': {}, 'multipart/form-data': {} }, { body })).toEqual([
    expect.stringContaining('multipart/form-data'),
    expect.stringContaining('bytes'),
  ])
  await expect(send({ 'application/json': {} }, { body })).rejects.toThrow('cannot be sent as JSON')
})

it('does not label a file with an app-wide JSON content type', async () => {
  expect(
    (
      await send(
        { 'application/octet-stream': {} },
        { body: BYTES },
        { headers: { 'content-type': 'application/json' } },
      )
    )[0],
  ).toBe('application/octet-stream')
})

it("makes a body of Swagger 2's form parameters", async () => {
  const post = (type) => ({ post: { parameters: [{ name: 'a', in: 'formData', type }] } })
  const sdk = await sdkFor(
    { swagger: '2.0', paths: { '/text': post('string'), '/file': post('file') } },
    { baseURL: api.url },
  )
  await sdk.postText({ body: { a: 'b' } })
  await sdk.postFile({ body: { a: new Blob(['b']) } })
  expect(api.requests.map(({ headers }) => headers['content-type'].split(';')[0])).toEqual([
    FORM,
    'multipart/form-data',
  ])
})

const partsOf = async () => {
  const { headers, bytes } = api.last
  const form = await new Response(bytes, { headers }).formData()
  return Promise.all([...form].map(async ([name, part]) => [name, (await part.text?.()) ?? part]))
}

it.each([{ [MULTIPART]: {} }, { 'application/json': {}, [MULTIPART]: {} }])(
  'sends a nested file as a part of its own',
  async (content) => {
    const pages = [{ scan: new File(['bytes'], 'a.pdf'), number: 1 }]
    await send(content, { body: { title: 'a', pages } })
    expect(await partsOf()).toEqual([
      ['title', 'a'],
      ['pages[0][scan]', 'bytes'],
      ['pages[0][number]', '1'],
    ])
  },
)

it.each([
  ['application/json', 'body.pages.0.scan'],
  [FORM, 'pages.scan'],
])('names the field of a file that %s cannot carry', async (type, field) => {
  const body = { pages: [{ scan: new File(['bytes'], 'a.pdf') }] }
  await expect(send({ [type]: {} }, { body })).rejects.toThrow(`The File in "${field}"`)
  expect(api.requests).toEqual([])
})

it.each([FORM, MULTIPART])('refuses a Map as the whole body of %s', async (type) => {
  await expect(send({ [type]: {} }, { body: new Map([['a', 1]]) })).rejects.toThrow('Map in "body"')
})

it.each([FORM, MULTIPART])('sends null in %s as empty, where a field is nullable', async (type) => {
  const schema = object({ note: { type: ['string', 'null'] }, title: string })
  await send({ [type]: { schema } }, { body: { note: null, title: null } })
  expect(await partsOf()).toEqual([['note', '']])
})

it('sends nothing without a required body', async () => {
  const post = { operationId: 'addPet', requestBody: { required: true, ...json({}) } }
  const sdk = await sdkFor(documentOf({ '/a': { post } }), { baseURL: api.url })
  await expect(sdk.addPet({ body: undefined })).rejects.toThrow('addPet needs a body')
  expect(api.requests).toEqual([])
  await sdk.addPet({ body: null })
  expect(api.last.text).toBe('null')
})
