// Random values go through every style and encoding to a real server, and are read back by parsers
// that are not ours. Each arrives whole, or is refused before sending with its field's name.
import { once } from 'node:events'
import { buffer } from 'node:stream/consumers'
import busboy from 'busboy'
import * as fc from 'fast-check'
import qs from 'qs'
import { expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { documentOf, json, sdkFor } from '../support/documents.ts'

const api = await startApi()
const FORM = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'

const key = fc.constantFrom('a', 'b', 'long_name', 'é', 'x y', 'p&q=')
const text = fc.oneof(
  fc.string({ minLength: 1, maxLength: 6 }),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }),
  fc.constantFrom('a,b', 'a b', 'a|b', 'a.b', 'a;b', '%20', 'a\r\nb'),
)
const bytesOf = new WeakMap()
const file = fc.uint8Array({ maxLength: 8 }).map((bytes) => {
  const made = new File([bytes], 'scan.pdf')
  bytesOf.set(made, Buffer.from(bytes))
  return made
})
const awkward = fc.constantFrom(NaN, Infinity, new Map([[1, 2]]), new Set([1]), new Date(NaN))
const single = fc.oneof(
  { weight: 6, arbitrary: text },
  { weight: 4, arbitrary: fc.oneof(fc.integer(), fc.boolean(), fc.date({ noInvalidDate: true })) },
  { weight: 2, arbitrary: file },
  { weight: 1, arbitrary: awkward },
)
const nest = (inner) =>
  fc.oneof(single, fc.array(inner, { maxLength: 3 }), fc.dictionary(key, inner, { maxKeys: 3 }))
const anyValue = nest(nest(nest(single)))

const isObject = (value) => Object.prototype.toString.call(value) === '[object Object]'
const isContainer = (value) => Array.isArray(value) || isObject(value)
const leavesOf = (value) => (isContainer(value) ? Object.values(value).flatMap(leavesOf) : [value])
const mapValues = (value, map) =>
  Object.fromEntries(Object.entries(value).map(([name, item]) => [name, map(item)]))
const isFile = (value) => value instanceof File
const describeFile = (name, bytes) => `file ${name} ${bytes.toString('hex')}`

/** Whether JSON, and so text, has a way to write this. */
function isData(leaf) {
  if (typeof leaf === 'number' || leaf instanceof Date) return Number.isFinite(Number(leaf))
  return typeof leaf !== 'object'
}

/** What a value should read as where only text can go. What has no text matches nothing. */
function asText(value) {
  if (isFile(value)) return describeFile(value.name, bytesOf.get(value))
  if (typeof value !== 'object') return String(value)
  if (!leavesOf(value).every(isData)) return Symbol('cannot arrive')
  return value instanceof Date ? value.toISOString() : JSON.stringify(value)
}

/** A value as text in its own nesting. Brackets have no way to write an empty list or object. */
function asTree(value, shapeList = (items) => items) {
  if (!isContainer(value)) return asText(value)
  if (!leavesOf(value).length) return undefined
  const branch = (item) => asTree(item, shapeList)
  if (isObject(value)) return mapValues(value, branch)
  return shapeList(
    value.map(branch).filter((item) => item !== undefined),
    value,
  )
}

const asList = (value) => (Array.isArray(value) ? value : [value]).map(asText)
const asPairs = (value) =>
  Object.entries(value).flatMap(([name, items]) => asList(items).map((item) => [name, item]))
const asItems = (value) => (isObject(value) ? asPairs(value).flat() : asList(value))
const asFields = (value) => asPairs(isObject(value) ? value : { field: value })

const searchOf = ({ url }) => url.slice(url.includes('?') ? url.indexOf('?') + 1 : url.length)
const parseBrackets = (search) => qs.parse(search, { depth: 10 }).field
const split = (joined, separator) => (joined ? joined.split(separator).map(decodeURIComponent) : [])
const splitPairs = (joined, separator) =>
  joined
    .split(separator)
    .filter(Boolean)
    .map((pair) => split(pair, '='))

async function readParts({ headers, bytes }) {
  const parts = []
  const parser = busboy({ headers, defParamCharset: 'utf8' })
  parser.on('field', (name, value) => parts.push([name, value]))
  parser.on('file', (name, stream, { filename }) =>
    parts.push(buffer(stream).then((content) => [name, describeFile(filename, content)])),
  )
  await once(parser.end(bytes), 'close')
  return Promise.all(parts)
}

const parsePartNames = async (request) =>
  parseBrackets(new URLSearchParams(await readParts(request)).toString())
const hasNestedFile = (value) =>
  [value].flat().some((item) => isContainer(item) && leavesOf(item).some(isFile))

const parameter = (place, rules, more) => ({
  path: place === 'path' ? '/a/{field}' : '/a',
  operation: { parameters: [{ name: 'field', in: place, ...rules }] },
  params: (field) => ({ [place]: { field } }),
  ...more,
})
const body = (type, rules, more) => ({
  path: '/a',
  operation: { requestBody: { content: { [type]: { encoding: rules && { field: rules } } } } },
  params: (field) => ({ body: { field } }),
  ...more,
})

const delimited = (style, separator) =>
  parameter(
    'query',
    { style, explode: false },
    {
      read: (request) => split(searchOf(request).replace('field=', ''), separator),
      // A string is taken as joined already.
      expected: (value) =>
        typeof value === 'string' && style !== 'form'
          ? value.split(decodeURIComponent(separator))
          : asItems(value),
      mayRefuse: style !== 'form' && decodeURIComponent(separator),
    },
  )
const deepObject = (deepArrays, shapeList) =>
  parameter(
    'query',
    { style: 'deepObject' },
    {
      deepArrays,
      read: (request) => parseBrackets(searchOf(request)),
      expected: (value) => asTree(value, shapeList),
    },
  )
const inPath = (style, explode, read, expected, mayRefuse) =>
  parameter(
    'path',
    { style, explode },
    {
      read: ({ url }) => read(url.slice('/a/'.length)),
      expected,
      mayRefuse,
      // An empty path value and a dot segment are refused, as other tests show.
      accepts: (value) =>
        isContainer(value) &&
        asItems(value).length &&
        !asItems(value).some((item) => /^\.+$/.test(String(item))),
    },
  )

const WAYS = {
  'an exploded query': parameter(
    'query',
    {},
    {
      read: (request) => [...new URLSearchParams(searchOf(request))],
      expected: asFields,
    },
  ),
  'a query with commas': delimited('form', ','),
  'a query with spaces': delimited('spaceDelimited', '%20'),
  'a query with pipes': delimited('pipeDelimited', '%7C'),
  'a deepObject with indices': deepObject('indices'),
  'a deepObject with brackets': deepObject('brackets'),
  // A name that is written once cannot show that it is a list.
  'a deepObject that repeats': deepObject('repeat', (items, given) =>
    given.length === 1 && !isContainer(given[0]) ? items[0] : items,
  ),
  'a JSON parameter': parameter('query', json({}), {
    read: ({ query }) => JSON.parse(query.field),
    expected: (value) => JSON.parse(asText([value]))[0],
  }),
  'a cookie': parameter(
    'cookie',
    {},
    {
      params: (field) => ({ cookies: { field } }),
      read: ({ headers }) => splitPairs(headers.cookie ?? '', '; '),
      expected: asFields,
    },
  ),
  'a header': parameter(
    'header',
    {},
    {
      params: (field) => ({ headers: { field } }),
      read: ({ headers }) => headers.field,
      expected: (value) => asItems(value).map(String).join().trim(),
      accepts: (value) => /^[ -~]*$/.test(asItems(value).map(String).join()),
    },
  ),
  'a simple path': inPath('simple', false, (path) => split(path, ','), asItems),
  'a label path': inPath('label', false, (path) => split(path.slice(1), ','), asItems),
  'an exploded label path': inPath(
    'label',
    true,
    (path) => split(path.slice(1), '.'),
    (value) =>
      isObject(value) ? asPairs(value).map((pair) => pair.map(String).join('=')) : asList(value),
    '.',
  ),
  'a matrix path': inPath(
    'matrix',
    false,
    (path) => split(path.slice(';field='.length), ','),
    asItems,
  ),
  'an exploded matrix path': inPath('matrix', true, (path) => splitPairs(path, ';'), asFields),
  'a JSON body': body('application/json', undefined, {
    read: ({ text }) => JSON.parse(text).field,
    expected: (value) => JSON.parse(asText([value]))[0],
  }),
  'a form': body(FORM, undefined, {
    read: ({ text }) => new URLSearchParams(text).getAll('field'),
    expected: asList,
  }),
  'a form with a deepObject': body(
    FORM,
    { style: 'deepObject' },
    {
      deepArrays: 'indices',
      read: ({ text }) => parseBrackets(text),
      expected: (value) => asTree(value),
    },
  ),
  multipart: body(MULTIPART, undefined, {
    takesFiles: true,
    read: async (request, value) =>
      hasNestedFile(value) ? parsePartNames(request) : readParts(request),
    expected: (value) => (hasNestedFile(value) ? asTree(value) : asPairs({ field: value })),
  }),
  'multipart with commas': body(
    MULTIPART,
    { explode: false },
    {
      read: async (request) => (await readParts(request)).flatMap(([, part]) => part.split(',')),
      expected: asItems,
      mayRefuse: ',',
      accepts: (value) => isContainer(value) && !leavesOf(value).some(isFile),
    },
  ),
}

/** Refusing everything would lose nothing either, so a refusal needs one of these reasons. */
function hasReasonToRefuse(way, value) {
  const canGo = (leaf) => isData(leaf) || (way.takesFiles && isFile(leaf))
  if (!leavesOf(value).every(canGo)) return true
  return !!way.mayRefuse && asItems(value).some((item) => item.includes(way.mayRefuse))
}

it.each(Object.keys(WAYS))('loses nothing in %s', async (name) => {
  const way = WAYS[name]
  const document = documentOf({ [way.path]: { post: { operationId: 'call', ...way.operation } } })
  const sdk = await sdkFor(document, { baseURL: api.url }, { deepArrays: way.deepArrays })
  const seen = new Set()

  async function check(value) {
    api.requests = []
    const error = await sdk.call(way.params(value)).then(
      () => undefined,
      (error) => error,
    )
    seen.add(error ? 'refused' : 'arrived')
    if (error) {
      expect(error.message).toMatch(/"(?:body\.)?field\b/)
      expect([api.requests, hasReasonToRefuse(way, value)]).toEqual([[], true])
    } else expect(await way.read(api.last, value)).toEqual(way.expected(value))
  }

  const values = anyValue.filter((value) => way.accepts?.(value) ?? true)
  await fc.assert(fc.asyncProperty(values, check), { seed: 13, numRuns: 120 })
  expect([...seen].sort()).toEqual(['arrived', 'refused'])
})
