import { exec } from 'node:child_process'
import { promisify } from 'node:util'
import { describe, expect, it } from 'vitest'
import { refusalOf } from '../../src/devtools/guard.ts'
import { toCurl } from '../../src/runtime/devtools/curl.ts'
import { cutBody } from '../../src/runtime/devtools/entry.ts'
import { Masker } from '../../src/runtime/devtools/mask.ts'
import { scratch } from '../support/files.ts'

describe('masking', () => {
  it.each([
    [
      'json',
      '{"a":[{"client_secret":{"b":"hush"}}],"pin":1,"author":"Ada"}',
      '{"a":[{"client_secret":"#"}],"pin":"#","author":"Ada"}',
    ],
    [
      'json',
      '{"next":"/pets?page=2&api_key=hush","key":"size"}',
      '{"next":"/pets?page=2&api_key=#","key":"size"}',
    ],
    ['jsonLines', '{"token":"hush"}\n{"id":1}\n', '{"token":"#"}\n{"id":1}\n'],
    ['form', 'user=ada&user%5Bpassword%5D=hush', 'user=ada&user%5Bpassword%5D=#'],
    ['text', '<Password>hush</Password><name>Rex</name>', '<Password>#</Password><name>Rex</name>'],
    ['text', '{"refresh_token": "hu\\"sh', '{"refresh_token": "#'],
    ['text', 'see eyJhbGciOi.eyJzdWIi.c2ln here', 'see # here'],
  ])('hides credentials in %s: %s', (format, text, masked) => {
    expect(new Masker().body(text, format).text).toBe(masked.replaceAll('#', '********'))
  })

  it("hides a login, a key and a security scheme's parameter in a URL", () => {
    expect(new Masker(['shop']).url('https://ada:hush@api.test/a?key=1&shop=2&page=3')).toBe(
      'https://********@api.test/a?key=********&shop=********&page=3',
    )
  })

  it.each([
    [
      { password: 'password' },
      { loc: ['body', 'password'], msg: 'The password is weak', input: '#' },
    ],
    [{ password: 'abc' }, { field: 'user.password', rejectedValue: '#', tokenCount: 3, pin: '#' }],
  ])('masks by place where a search for %j would tell or miss it', (sent, shown) => {
    const mask = new Masker()
    expect(mask.body(JSON.stringify(sent), 'json').text).toBe('{"password":"********"}')
    const text = JSON.stringify(shown)
    expect(mask.body(text.replaceAll('#', sent.password), 'json').text).toBe(
      text.replaceAll('#', '********'),
    )
  })

  it('hides a known credential wherever it is repeated', () => {
    const mask = new Masker()
    const headers = [
      ['authorization', 'Bearer hush/one'],
      ['cookie', 'a=b; sid=hush-two'],
    ]
    mask.learn(headers)
    expect(mask.headers(headers).flat().join()).toBe(
      'authorization,Bearer ********,cookie,********',
    )
    expect(mask.text('hush/one hush%2Fone hush-two')).toBe('******** ******** ********')
  })
})

it('cuts the fields of a form to 100 kB in all', () => {
  const fields = ['a', 'b', 'c'].map((name) => ({ name, value: 'x'.repeat(60_000) }))
  const cut = cutBody({ fields })
  expect([cut.isCut, ...cut.fields.map(({ value }) => value.length)]).toEqual([
    true,
    60_000,
    39_998,
  ])
})

describe('the curl command', () => {
  /** What a shell hands to curl. */
  async function argumentsOf(entry) {
    const script = `curl() { printf '%s\\0' "$@"; }\n${toCurl(entry, 'http://app.test')}`
    return (await promisify(exec)(script, { cwd: scratch() })).stdout.split('\0').slice(0, -1)
  }

  it.each([`it's "$HOME" \\`, '`echo a` $(echo b); echo c', '@notes.txt', "'\n'!*é"])(
    'keeps %j as text',
    async (text) => {
      const url = `http://api.test/?q=${text}`
      const request = { headers: [['x-note', text]], body: { text } }
      expect(await argumentsOf({ method: 'PUT', url, request })).toEqual([
        '--globoff',
        '--request',
        'PUT',
        url,
        '--header',
        `x-note: ${text}`,
        '--data-raw',
        text,
      ])
      const form = { headers: [], body: { fields: [{ name: 'note', value: text }] } }
      expect((await argumentsOf({ method: 'POST', url: '/api', request: form })).slice(3)).toEqual([
        'http://app.test/api',
        '--form-string',
        `note=${text}`,
      ])
    },
  )
})

it.each([
  [{ host: 'localhost:3000', origin: 'http://localhost:3000' }, true],
  [{ host: '[::1]:3000' }, true],
  [{ host: 'app.shop.test' }, true],
  [{ host: 'othershop.test' }, false],
  [{ host: 'localhost:3000', origin: 'null' }, false],
  [{ host: 'localhost:3000', 'sec-fetch-site': 'same-site' }, false],
  [{}, false],
])('the guard answers %j: %s', (headers, isAnswered) => {
  expect(refusalOf(headers, ['.shop.test'], false) === undefined).toBe(isAnswered)
})

it('shows each number as it was written', () => {
  const json = '{"a":1.0,"b":0.12345678901234567890,"c":12345678901234567890,"d":2}'
  expect(new Masker().body(json, 'json').text).toBe(json)
})
