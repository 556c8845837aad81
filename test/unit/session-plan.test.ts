import { describe, expect, it } from 'vitest'
import { UserError } from '../../src/errors.ts'
import { generateCode } from '../../src/generators/index.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'

const strings = (...names) => object(Object.fromEntries(names.map((name) => [name, string])))
const needing = (...names) => ({ ...strings(...names), required: names })
const taking = (schema) => ({ requestBody: { required: true, ...json(schema) } })
const parameter = (place, name) => ({
  parameters: [{ in: place, name, required: true, schema: string }],
})
const securedBy = (...names) => ({ security: names.map((name) => ({ [name]: [] })) })
const apiKey = (place, name) => ({ type: 'apiKey', in: place, name })

const BEARER = { type: 'http', scheme: 'bearer' }
const PAIR = strings('access_token', 'refresh_token')
const ROLES = { login: 'signIn', renew: 'refresh', logout: 'signOut', me: 'user' }

/** An operation that is named in `ROLES` gets that role in the option. */
async function generate(given, { session, schemes = { jwt: BEARER }, filter, ...settings } = {}) {
  const operations = Object.entries({ login: returning(ref('Pair')), ...given })
  const paths = operations.map(([operationId, operation]) => [
    `/${operationId}`,
    { post: { operationId, responses: { 200: { description: '' } }, ...operation } },
  ])
  const roles = operations.flatMap(([id]) => (ROLES[id] ? [[ROLES[id], id]] : []))
  const components = { schemas: { Pair: PAIR }, securitySchemes: schemes }
  const api = await load(documentOf(Object.fromEntries(paths), {}, { components }), filter)
  return generateCode(api, {
    name: 'default',
    generators: ['nuxtServer'],
    routes: '/api',
    session: { ...Object.fromEntries(roles), ...session },
    ...settings,
  })
}

const plan = async (...args) => (await generate(...args)).auth.session

describe("the sign-in's reply", () => {
  const lasting = object({ token: string, expires: string })

  it.each([
    [
      'OAuth',
      object({ ...PAIR.properties, id_token: string, expires_in: integer }),
      { accessToken: 'access_token', refreshToken: 'refresh_token', expiresIn: 'expires_in' },
    ],
    [
      'camel case',
      strings('refreshToken', 'accessToken', 'expiresAt'),
      { accessToken: 'accessToken', refreshToken: 'refreshToken', expiresAt: 'expiresAt' },
    ],
    [
      'Simple JWT',
      strings('refresh', 'access'),
      { accessToken: 'access', refreshToken: 'refresh' },
    ],
    ['an envelope', object({ data: strings('jwt') }), { accessToken: 'data.jwt' }],
    [
      'an object for each token',
      object({ tokens: object({ refresh: lasting, access: lasting }) }),
      {
        accessToken: 'tokens.access.token',
        refreshToken: 'tokens.refresh.token',
        expiresAt: 'tokens.access.expires',
      },
    ],
    ['a bare string', string, { accessToken: '' }],
    ['a rarer name', strings('key'), { accessToken: 'key' }],
    ['a union', { oneOf: [strings('challenge'), strings('token')] }, { accessToken: 'token' }],
    [
      'a token that may be null',
      object({ token: { anyOf: [string, { type: 'null' }] } }),
      { accessToken: 'token' },
    ],
    ['a token without a type', object({ token: {} }), { accessToken: 'token' }],
    [
      "a user with another service's token",
      object({ token: string, user: strings('accessToken') }),
      { accessToken: 'token' },
    ],
    [
      'a user with an expiry of their own',
      object({ token: string, user: strings('expires_at') }),
      { accessToken: 'token' },
    ],
    ['a level of access', strings('access', 'token'), { accessToken: 'token' }],
    [
      'usual names on what is no text',
      object({ access: list(string), refresh: { type: 'boolean' }, data: strings('jwt') }),
      { accessToken: 'data.jwt' },
    ],
  ])('has its fields found in %s', async (_, schema, fields) => {
    expect((await plan({ login: returning(schema) })).signIn.fields).toEqual(fields)
  })

  it.each([
    ['over the usual names', returning(object({ token: string, data: strings('a', 'b', 'c') }))],
    ['where the document declares only text', returning(string)],
    ['inside an object that is not described', returning(object({ data: { type: 'object' } }))],
    ['where there is no schema', {}],
  ])('is read by session.fields %s', async (_, login) => {
    const fields = { accessToken: 'data.a', refreshToken: 'data.b', expiresIn: 'data.c' }
    expect((await plan({ login }, { session: { fields } })).signIn.fields).toEqual(fields)
  })

  it("has its tokens kept out of the user's", async () => {
    const { user } = await plan({ me: returning(strings('name', 'access_token')) })
    expect(user).toEqual({ route: 'POST /me', id: 'me', tokenPaths: ['access_token'] })
  })
})

describe('the scheme', () => {
  const header = apiKey('header', 'Authorization')
  const inHeader = (scheme) => ({ scheme, type: 'header', name: 'Authorization' })
  const bearer = (scheme) => ({ scheme, type: 'bearer' })

  it.each([
    ['the bearer one', { key: apiKey('query', 'key'), jwt: BEARER }, {}, bearer('jwt')],
    ['bearer where there is none', {}, {}, bearer('bearer')],
    ['the one that is named', { jwt: BEARER, key: header }, { scheme: 'key' }, inHeader('key')],
    ["not the refresh token's", { refreshJwt: BEARER, jwt: BEARER }, {}, bearer('jwt')],
    ['the header, for a prefix', { key: header }, { prefix: 'Token ' }, inHeader('key')],
    [
      'the header beside a bearer one, for a prefix',
      { jwt: BEARER, key: header },
      { prefix: 'Token ' },
      inHeader('key'),
    ],
    ['without "Bearer" before a prefix', { jwt: BEARER }, { prefix: 'JWT ' }, inHeader('jwt')],
    ['the header, for a prefix where there is none', {}, { prefix: 'Token ' }, inHeader('bearer')],
  ])('is %s', async (_, schemes, session, scheme) => {
    expect((await plan({}, { schemes, session })).scheme).toEqual(scheme)
  })

  it('is that of user, or else the most used', async () => {
    const schemes = { rare: BEARER, common: BEARER, own: BEARER }
    const others = { a: securedBy('rare'), b: securedBy('common'), c: securedBy('common') }
    expect((await plan(others, { schemes })).scheme).toEqual(bearer('common'))
    const withUser = { ...others, me: securedBy('own') }
    expect((await plan(withUser, { schemes })).scheme).toEqual(bearer('own'))
  })
})

describe('refresh', () => {
  const refreshAt = (at) => ({ at, token: 'refreshToken' })
  const form = object(
    {
      grant_type: { type: 'string', enum: ['password', 'refresh_token'] },
      refresh_token: string,
      username: string,
      client_id: { type: 'string', default: 'web' },
    },
    ['grant_type', 'client_id'],
  )

  it.each([
    ['a body', taking(needing('refreshToken')), [refreshAt('body.refreshToken')]],
    ['a lone token', taking(needing('token')), [refreshAt('body.token')]],
    ['a body that is one string', taking(string), [refreshAt('body')]],
    [
      'an envelope',
      taking(object({ data: needing('refresh_token') }, ['data'])),
      [refreshAt('body.data.refresh_token')],
    ],
    [
      'a body that is also the reply',
      taking(object({ access: { ...string, readOnly: true }, refresh: string }, ['access'])),
      [refreshAt('body.refresh')],
    ],
    [
      'a body with both tokens, which marks neither as required',
      taking(strings('accessToken', 'refreshToken')),
      [{ at: 'body.accessToken', token: 'accessToken' }, refreshAt('body.refreshToken')],
    ],
    [
      'a form with grant_type',
      { requestBody: { content: { 'application/x-www-form-urlencoded': { schema: form } } } },
      [
        { at: 'body.grant_type', value: 'refresh_token' },
        refreshAt('body.refresh_token'),
        { at: 'body.client_id', value: 'web' },
      ],
    ],
    ['the query', parameter('query', 'refresh_token'), [refreshAt('query.refresh_token')]],
    ['a header', parameter('header', 'X-Refresh-Token'), [refreshAt('headers.X-Refresh-Token')]],
    ['a cookie', parameter('cookie', 'refresh_token'), [refreshAt('cookies.refresh_token')]],
  ])('gets its token in %s', async (_, renew, expected) => {
    const { refresh } = await plan({ renew: { ...renew, ...securedBy('jwt') } })
    expect([refresh.arguments, refresh.refreshScheme]).toEqual([expected, undefined])
  })

  it.each([
    ["the session's scheme", securedBy('jwt'), 'jwt'],
    ['a scheme of its own', securedBy('jwt', 'jwtRefresh'), 'jwtRefresh'],
  ])('gets its token as a bearer by %s', async (_, renew, scheme) => {
    const { refresh } = await plan({ renew }, { schemes: { jwt: BEARER, jwtRefresh: BEARER } })
    expect(refresh).toMatchObject({ arguments: [], refreshScheme: { scheme, type: 'bearer' } })
  })

  it.each([
    ['a parameter', parameter('cookie', 'refresh'), 'refresh'],
    ['a scheme', securedBy('cookie'), 'rt'],
  ])('has a cookie that is %s read from both replies', async (_, renew, refreshCookie) => {
    const { signIn, refresh } = await plan(
      { login: returning(strings('token')), renew },
      { schemes: { jwt: BEARER, cookie: apiKey('cookie', 'rt') } },
    )
    const fields = { accessToken: 'token', refreshCookie }
    expect([signIn.fields, refresh.fields]).toEqual([fields, fields])
  })

  it.each([
    ['as a bearer', securedBy('jwt'), []],
    ['in its body', taking(needing('token')), [{ at: 'body.token', token: 'accessToken' }]],
  ])('gets the access token %s where there is no other', async (_, renew, expected) => {
    const { refresh } = await plan({ login: returning(strings('token')), renew })
    expect([refresh.arguments, refresh.refreshScheme]).toEqual([expected, undefined])
  })

  it('knows its token by the name in session.fields', async () => {
    const { refresh } = await plan(
      { login: returning(strings('token', 'ticket')), renew: taking(needing('ticket')) },
      { session: { fields: { refreshToken: 'ticket' } } },
    )
    expect(refresh.arguments).toEqual([refreshAt('body.ticket')])
  })

  it.each([
    ["as the sign-in's if it has no schema", PAIR, undefined, 'access_token'],
    ['by its own shape', PAIR, object({ data: strings('jwt') }), 'data.jwt'],
    ['as a bare string after an object', PAIR, string, ''],
    ['as an object after a bare string', string, strings('token'), 'token'],
  ])('has its reply read %s', async (_, first, second, accessToken) => {
    const renew = { ...securedBy('jwt'), ...(second && returning(second)) }
    const { refresh } = await plan({ login: returning(first), renew })
    expect(refresh.fields.accessToken).toBe(accessToken)
  })

  it('takes a path of session.fields that only its own reply has', async () => {
    const { signIn, refresh } = await plan(
      { renew: { ...securedBy('jwt'), ...returning(strings('fresh')) } },
      { session: { fields: { accessToken: 'fresh' } } },
    )
    expect([signIn.fields.accessToken, refresh.fields.accessToken]).toEqual([
      'access_token',
      'fresh',
    ])
  })

  it('works without signIn', async () => {
    const renew = { ...taking(needing('refresh')), ...returning(strings('access', 'refresh')) }
    const { refresh } = await plan({ renew }, { session: { signIn: undefined } })
    expect(refresh).toMatchObject({
      arguments: [refreshAt('body.refresh')],
      fields: { accessToken: 'access', refreshToken: 'refresh' },
    })
  })
})

describe('signOut', () => {
  it.each([
    ['nothing beside the bearer', securedBy('jwt'), []],
    ['the refresh token', taking(needing('refresh')), ['body.refresh', 'refreshToken']],
    ['the refresh token as a lone token', taking(needing('token')), ['body.token', 'refreshToken']],
    ['the access token', parameter('query', 'access_token'), ['query.access_token', 'accessToken']],
  ])('gets %s', async (_, logout, expected) => {
    const { signOut } = await plan({ logout })
    expect(signOut.arguments.flatMap(({ at, token }) => [at, token])).toEqual(expected)
    expect(signOut.refreshScheme).toBeUndefined()
  })

  it("has its cookie read from the sign-in's reply", async () => {
    const logout = parameter('cookie', 'refresh')
    const { signIn } = await plan({ login: returning(strings('token')), logout })
    expect(signIn.fields.refreshCookie).toBe('refresh')
  })

  it('does without a refresh token that it does not require', async () => {
    const logout = taking(strings('refresh'))
    const { signOut } = await plan({ login: returning(strings('token')), logout })
    expect(signOut.route).toBe('POST /logout')
  })
})

describe('the build fails, and names the option', () => {
  const alone = returning(strings('token'))

  it.each([
    [
      'an unknown operation',
      {},
      { session: { signIn: 'logn' } },
      /^openapi\.session\.signIn is "logn".*login/,
    ],
    [
      'an operation that is left out',
      { me: {} },
      { filter: { exclude: ['/me'] } },
      /^openapi\.session\.user is "me", which include or exclude leaves out/,
    ],
    [
      'an unknown scheme',
      {},
      { session: { scheme: 'other' } },
      /^openapi\.session\.scheme is "other".*Use one of: jwt/,
    ],
    [
      'a scheme where there is none',
      {},
      { schemes: {}, session: { scheme: 'jwt' } },
      /^openapi\.session\.scheme .*leave this out/,
    ],
    [
      'no bearer scheme',
      {},
      { schemes: { key: apiKey('header', 'Authorization') } },
      /Set openapi\.session\.scheme to one of: key.*openapi\.session\.prefix/,
    ],
    [
      'a reply without a token',
      { login: returning(strings('id', 'name')) },
      {},
      /It has id, name\. Set openapi\.session\.fields\.accessToken/,
    ],
    [
      'a reply with only a refresh token',
      { login: returning(object({ refresh: strings('token') })) },
      {},
      /Set openapi\.session\.fields\.accessToken/,
    ],
    [
      'a reply without a schema, in a named API',
      { login: {} },
      { name: 'shop' },
      /not described\. Set openapi\.apis\.shop\.session\.fields\.accessToken/,
    ],
    [
      'a path that the reply lacks',
      {},
      { session: { fields: { refreshToken: 'refresh_tokn' } } },
      /^openapi\.session\.fields\.refreshToken is "refresh_tokn".*refresh_token/,
    ],
    [
      'a path that neither reply has',
      { renew: securedBy('jwt') },
      { session: { fields: { accessToken: 'data.jwt' } } },
      /^openapi\.session\.fields\.accessToken is "data\.jwt"/,
    ],
    [
      'a refresh that gives no token',
      { renew: { ...securedBy('jwt'), ...returning(strings('status')) } },
      {},
      /reply of renew shows no token\. Set openapi\.session\.fields\.accessToken/,
    ],
    [
      'a refresh that takes no token',
      { renew: {} },
      {},
      /no place for a token.*leave openapi\.session\.refresh out/,
    ],
    [
      'a refresh that needs more',
      { renew: taking(needing('refresh_token', 'device')) },
      {},
      /^openapi\.session\.refresh needs "device"/,
    ],
    [
      'a refresh whose token the sign-in lacks',
      { login: alone, renew: taking(needing('refresh')) },
      {},
      /^openapi\.session\.refresh takes .*Set openapi\.session\.fields\.refreshToken/,
    ],
    [
      'a signOut whose token the sign-in lacks',
      { login: alone, logout: taking(needing('refresh')) },
      {},
      /^openapi\.session\.signOut takes .*Set openapi\.session\.fields\.refreshToken/,
    ],
    [
      'a signOut that needs more',
      { logout: parameter('query', 'device') },
      {},
      /^openapi\.session\.signOut needs "device"/,
    ],
    [
      'a user that needs a parameter',
      { me: parameter('query', 'id') },
      {},
      /^openapi\.session\.user is me, which needs "id"/,
    ],
    [
      'a user that needs a body',
      { me: taking(strings('id')) },
      {},
      /^openapi\.session\.user is me, which needs a body/,
    ],
  ])('for %s', async (_, operations, settings, message) => {
    const error = await generate(operations, settings).catch((error) => error)
    expect(error).toBeInstanceOf(UserError)
    expect(error.message).toMatch(message)
  })
})

describe('the warning of a route that gives a token', () => {
  const warnings = async (...args) => (await generate(...args)).warnings

  it.each([
    ["the sign-in's schema", ref('Pair'), ref('Pair')],
    ['the same properties', strings('token', 'name'), strings('name', 'token')],
    ['more than the sign-in', ref('Pair'), strings('id', 'access_token')],
    ['the same envelope', object({ data: strings('jwt') }), object({ data: strings('id', 'jwt') })],
  ])('is given for %s', async (_, first, second) => {
    expect(await warnings({ login: returning(first), register: returning(second) })).toEqual([
      expect.stringMatching(/^register answers as login does.*server\.exclude.*setApiSession/),
    ])
  })

  it.each([
    ['a token of another kind', strings('token'), strings('token', 'invitee')],
    ['a flag of the same name', strings('access'), object({ access: { type: 'boolean' } })],
    ['any string', string, string],
  ])('is not given for %s', async (_, first, second) => {
    expect(await warnings({ login: returning(first), other: returning(second) })).toEqual([])
  })

  it('is not given for an operation without a route, nor for user', async () => {
    const pair = returning(ref('Pair'))
    const operations = { register: pair, me: pair, renew: { ...pair, ...securedBy('jwt') } }
    expect(await warnings(operations, { unrouted: ['/register'] })).toEqual([])
  })
})
