import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { documentOf, json, list, object, sdkFor, string } from '../support/documents.ts'

const api = await startApi()

async function caller(parameters, path = '/a') {
  const sdk = await sdkFor(documentOf({ [path]: { get: { operationId: 'call', parameters } } }), {
    baseURL: api.url,
  })
  return async (...args) => (await sdk.call(...args), api.last)
}

describe("the specification's style examples", () => {
  const values = ['blue', ['blue', 'black', 'brown'], { R: 100, G: 200, B: 150 }]

  it.each([
    ['matrix', false, ';color=blue', ';color=blue,black,brown', ';color=R,100,G,200,B,150'],
    ['matrix', true, ';color=blue', ';color=blue;color=black;color=brown', ';R=100;G=200;B=150'],
    ['label', false, '.blue', '.blue,black,brown', '.R,100,G,200,B,150'],
    ['label', true, '.blue', '.blue.black.brown', '.R=100.G=200.B=150'],
    ['simple', false, 'blue', 'blue,black,brown', 'R,100,G,200,B,150'],
    ['simple', true, 'blue', 'blue,black,brown', 'R=100,G=200,B=150'],
    ['form', false, 'color=blue', 'color=blue,black,brown', 'color=R,100,G,200,B,150'],
    ['form', true, 'color=blue', 'color=blue&color=black&color=brown', 'R=100&G=200&B=150'],
    [
      'spaceDelimited',
      false,
      null,
      'color=blue%20black%20brown',
      'color=R%20100%20G%20200%20B%20150',
    ],
    [
      'pipeDelimited',
      false,
      null,
      'color=blue%7Cblack%7Cbrown',
      'color=R%7C100%7CG%7C200%7CB%7C150',
    ],
    ['deepObject', true, null, null, 'color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150'],
  ])('%s, explode: %s', async (style, explode, ...cells) => {
    const inPath = /matrix|label|simple/.test(style)
    const call = await caller(
      [{ name: 'color', in: inPath ? 'path' : 'query', style, explode }],
      inPath ? '/a/{color}' : '/a',
    )
    for (const [index, cell] of cells.entries()) {
      if (cell)
        expect((await call({ color: values[index] })).url).toBe(`/a${inPath ? '/' : '?'}${cell}`)
    }
  })

  it('in headers and cookies', async () => {
    const call = await caller([
      { name: 'X-Flat', in: 'header' },
      { name: 'X-Wide', in: 'header', explode: true },
      { name: 'a', in: 'cookie', explode: false },
      { name: 'b', in: 'cookie', style: 'cookie' },
    ])
    const { headers } = await call({
      headers: { 'X-Flat': values[1], 'x-wide': values[2] },
      cookies: { a: values[1], b: values[2] },
    })
    expect(headers).toMatchObject({
      'x-flat': 'blue,black,brown',
      'x-wide': 'R=100,G=200,B=150',
      cookie: 'a=blue,black,brown; R=100; G=200; B=150',
    })
  })
})

it('gives each query parameter its own style', async () => {
  const call = await caller([
    { name: 'ids', in: 'query', explode: false, schema: list(string) },
    { name: 'tag', in: 'query', schema: list(string) },
    { name: 'next', in: 'query', allowReserved: true },
    { name: 'where', in: 'query', ...json({}) },
  ])
  expect((await call({ ids: [4, 5], tag: ['a', 'b'] })).url).toBe('/a?ids=4,5&tag=a&tag=b')
  expect((await call({ next: '/b?c&d#e', where: { a: 1 } })).url).toBe(
    '/a?next=/b?c%26d%23e&where=%7B%22a%22%3A1%7D',
  )
  expect((await call({ query: { n: 0, on: false, q: '', x: undefined } })).url).toBe(
    '/a?n=0&on=false&q=',
  )
  expect(
    (await call({ ids: [4] }, { querySerializer: (query) => `all=${Object.keys(query)}` })).url,
  ).toBe('/a?all=ids')
})

it("follows Swagger 2's collectionFormat", async () => {
  const formats = ['csv', 'ssv', 'tsv', 'pipes', 'multi']
  const parameters = formats.map((name) => ({
    name,
    in: 'query',
    ...list(string),
    collectionFormat: name,
  }))
  const sdk = await sdkFor(
    { swagger: '2.0', paths: { '/a': { get: { parameters } } } },
    { baseURL: api.url },
  )
  await sdk.getA(Object.fromEntries(formats.map((name) => [name, [1, 2]])))
  expect(api.last.url).toBe('/a?csv=1,2&ssv=1%202&tsv=1%092&pipes=1%7C2&multi=1&multi=2')
})

it('encodes a path value exactly once', async () => {
  const call = await caller([], '/docs/{name}')
  expect((await call({ name: 'q1/report #2' })).url).toBe('/docs/q1%2Freport%20%232')
  expect((await call({ name: '%20' })).url).toBe('/docs/%2520')
})

it.each([undefined, null, '', '.', '..'])('sends nothing for the path value %j', async (name) => {
  await expect((await caller([], '/docs/{name}'))({ name })).rejects.toThrow('"name"')
  expect(api.requests).toEqual([])
})

it('names a header with a line break, and not its value', async () => {
  const error = await (
    await caller([])
  )({ headers: { 'X-Key': 'hidden\r\nb: c' } }).catch((error) => error)
  expect([/X-Key/.test(error.message), /hidden/.test(error.message), api.requests]).toEqual([
    true,
    false,
    [],
  ])
})

it('round-trips any text through path, query and form', async () => {
  const sdk = await sdkFor(
    documentOf({
      '/a/{id}': {
        post: {
          operationId: 'call',
          parameters: [
            { name: 'csv', in: 'query', explode: false },
            { name: 'deep', in: 'query', style: 'deepObject' },
          ],
          requestBody: { content: { 'application/x-www-form-urlencoded': {} } },
        },
      },
    }),
    { baseURL: api.url },
  )
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' }))
  await fc.assert(
    fc.asyncProperty(
      text.filter((id) => !/^\.{0,2}$/.test(id)),
      fc.array(text, { minLength: 1 }),
      async (id, items) => {
        await sdk.call({ id, csv: items, many: items, deep: { key: id }, body: { items } })
        const search = api.last.url.split('?')[1]
        expect(decodeURIComponent(api.last.path.slice(3))).toBe(id)
        expect(/^csv=([^&]*)/.exec(search)[1].split(',').map(decodeURIComponent)).toEqual(items)
        expect([
          new URLSearchParams(search).getAll('many'),
          api.last.query['deep[key]'],
          new URLSearchParams(api.last.text).getAll('items'),
        ]).toEqual([items, id, items])
      },
    ),
    { seed: 1, numRuns: 150 },
  )
})

describe('a list in a deepObject', () => {
  const filter = { name: 'f', in: 'query', style: 'deepObject' }
  const expand = { name: 'expand', in: 'query', style: 'deepObject', schema: list(string) }
  const form = {
    schema: object({ expand: { anyOf: [list(string), { enum: [''] }] } }),
    encoding: { expand: { style: 'deepObject' } },
  }
  const requestBody = { content: { 'application/x-www-form-urlencoded': form } }

  async function sdkWith(post, deepArrays) {
    const document = documentOf({ '/a': { get: { parameters: [filter] }, post } })
    return sdkFor(document, { baseURL: api.url }, { deepArrays })
  }

  it.each([
    [undefined, 'f[tags]=a&f[tags]=b'],
    ['repeat', 'f[tags]=a&f[tags]=b'],
    ['brackets', 'f[tags][]=a&f[tags][]=b'],
    ['indices', 'f[tags][0]=a&f[tags][1]=b'],
  ])('follows deepArrays: %s', async (deepArrays, search) => {
    await (await sdkWith({}, deepArrays)).getA({ f: { tags: ['a', 'b'] } })
    expect(decodeURIComponent(api.last.url)).toBe(`/a?${search}`)
  })

  it.each([
    [{ parameters: [expand] }, { expand: ['a'] }, '/a?expand[0]=a'],
    [{ requestBody }, { body: { expand: ['a'] } }, '/aexpand[0]=a'],
  ])('has indices everywhere once the style is on a list', async (post, params, sent) => {
    const sdk = await sdkWith(post)
    await sdk.postA(params)
    await sdk.getA({ f: { tags: ['a'] } })
    expect(api.requests.map(({ url, text }) => decodeURIComponent(url + text))).toEqual([
      sent,
      '/a?f[tags][0]=a',
    ])
  })
})

it('sends page and size once when they are also in a form-style object', async () => {
  const call = await caller([{ name: 'pageable', in: 'query', schema: object({}) }])
  const pageable = { page: 0, size: 5, sort: ['name', 'id'] }
  expect((await call({ pageable })).url).toBe('/a?page=0&size=5&sort=name&sort=id')
  expect((await call({ pageable, page: 2, size: 20 })).url).toBe(
    '/a?sort=name&sort=id&page=2&size=20',
  )
})

it('leaves out a query value that is null', async () => {
  expect((await (await caller([]))({ a: null, b: 1 })).url).toBe('/a?b=1')
})
