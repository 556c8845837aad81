import { truncateSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'
import { LIMITS } from '../../src/document/limits.ts'
import { reply, startApi } from '../support/api.ts'
import { documentOf, list, load, loadFrom, returning, save, string } from '../support/documents.ts'

const CLEAN =
  'openapi: 3.1.0\npaths:\n  /a:\n    get:\n      summary: |\n        Café\n        crème\n'
const AS_JSON = { openapi: '3.1.0', paths: { '/a': { get: { summary: 'Café\ncrème\n' } } } }
const [home, elsewhere] = [await startApi(), await startApi()]

function lower(limit, value) {
  const original = LIMITS[limit]
  LIMITS[limit] = value
  onTestFinished(() => void (LIMITS[limit] = original))
}

it.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['JSON after a byte-order mark', `\uFEFF${JSON.stringify(AS_JSON)}`],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['blank lines at the top', `\n\n${CLEAN}`],
  ['JSON in a .yaml file', AS_JSON],
  ['YAML in a .json file', CLEAN, 'openapi.json'],
  ['no extension', CLEAN, 'openapi'],
])('reads %s as the clean file', async (_, content, name) => {
  expect((await loadFrom(save(content, {}, name))).operations).toEqual(
    (await load(CLEAN)).operations,
  )
})

it.each([
  ['<!doctype html><title>Swagger UI</title>', /is an HTML or XML page.*Use the JSON or YAML/],
  ['\n', /is empty/],
  ['openapi:\u00A03.1.0\npaths: {}', /openapi\.yaml:1 has a no-break space/],
  ['```json\n{}\n```', /starts with a code fence or a comment/],
  ['// Exported\n{}', /starts with a code fence or a comment/],
  [{ info: { name: 'API' }, item: [] }, /is a Postman collection.*Convert/],
  [{ name: 'package' }, /no "openapi" or "swagger" field/],
  [{ openapi: '4.0.0' }, /has the version "4.0.0"/],
  ['openapi: 3.1.0\npaths:\n  a: [\n b: }', /openapi\.yaml:4:\d+ is not valid YAML/],
  ['{\n"openapi": "3.1.0",\n"paths": {"a" 1', /openapi\.yaml:3 is not valid JSON/],
  [
    Buffer.from('openapi: 3.1.0\ntitle: \xCF\xF0\xE8\xE2\xE5\xF2', 'latin1'),
    /:2 is not valid UTF-8.*Save the file as UTF-8/,
  ],
])('says what is wrong with %j', async (content, message) => {
  await expect(load(content)).rejects.toThrow(message)
})

describe('a URL', () => {
  it('that answers 401 points to headers, without showing its query', async () => {
    home.answer = () => reply(401, {})
    await expect(loadFrom(`${home.url}/doc?key=k`)).rejects.toThrow(
      `${home.url}/doc answered 401 Unauthorized. Pass credentials with input: { url, headers }.`,
    )
  })

  it('gets its headers at its own origin only, through references and redirects', async () => {
    const references = ['own', 'moved', `${elsewhere.url}/other`].map(($ref) => ({ $ref }))
    home.answer = ({ path }) =>
      path === '/moved'
        ? Response.redirect(`${elsewhere.url}/moved`)
        : path === '/own'
          ? string
          : documentOf({ '/a': { get: returning({ anyOf: references }) } })
    await loadFrom(`${home.url}/doc`, {}, { 'x-key': 'k' })
    expect(
      [home, elsewhere].map(({ requests }) => requests.map(({ headers }) => headers['x-key'])),
    ).toEqual([
      ['k', 'k', 'k'],
      [undefined, undefined],
    ])
  })

  it('cannot make us read a local file', async () => {
    const local = pathToFileURL(save(string)).href
    home.answer = () => documentOf({ '/a': { get: returning({ $ref: local }) } })
    await expect(loadFrom(home.url)).rejects.toThrow(
      'a remote document may only refer to HTTP URLs',
    )
    home.answer = () => Response.redirect(local)
    await expect(loadFrom(home.url)).rejects.toThrow('away from HTTP')
  })
})

describe('limits', () => {
  it('refuse a huge file without reading it', async () => {
    const file = save('')
    truncateSync(file, LIMITS.bytes + 1)
    await expect(loadFrom(file)).rejects.toThrow('past the limit of 100 MB')
  })

  it('refuse a download that is too large or too slow', async () => {
    lower('downloadSeconds', 0.5)
    home.answer = ({ res }) => void res.write('openapi: 3.1.0')
    await expect(loadFrom(home.url)).rejects.toThrow('it took more than 0.5 s')
    lower('bytes', 5)
    await expect(loadFrom(home.url)).rejects.toThrow('past the limit')
  })

  it('refuse an endless chain of files', async () => {
    lower('files', 20)
    home.answer = () =>
      home.requests.length > 1
        ? list({ $ref: String(home.requests.length) })
        : documentOf({ '/a': { get: returning({ $ref: 'first' }) } })
    await expect(loadFrom(home.url)).rejects.toThrow('more than 20 files')
  })

  it('refuse aliases that explode, without expanding them', async () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
    )
    await expect(load(['openapi: 3.1.0', 'a0: &a0 [1]', ...levels].join('\n'))).rejects.toThrow(
      'aliases',
    )
  })

  it('refuse runaway nesting', async () => {
    const deep = `${'{"type":"array","items":'.repeat(20_000)}{}${'}'.repeat(20_000)}`
    await expect(
      load(
        JSON.stringify(documentOf({ '/a': { get: returning('deep') } })).replace('"deep"', deep),
      ),
    ).rejects.toThrow('levels deep')
    await expect(load(`openapi: 3.1.0\na: ${'['.repeat(20_000)}`)).rejects.toThrow(/depth/i)
  })
})
