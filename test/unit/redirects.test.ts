import { describe, expect, it } from 'vitest'
import { withSafeRedirects } from '../../src/runtime/core/redirects.ts'
import { startApi } from '../support/api.ts'
import { documentOf, json, sdkFor } from '../support/documents.ts'

const api = await startApi()
const other = await startApi()
const write = { requestBody: json({}) }
const document = documentOf({ '/start': { get: {}, head: {}, post: write, put: write } })
const headers = { 'X-Api-Key': 'k', 'X-Tenant': 't', Authorization: 'a', 'Accept-Language': 'de' }
const sdk = await sdkFor(document, { baseURL: api.url, headers })

const redirect = (location, status = 302) => new Response(null, { status, headers: { location } })
const redirectOnce = (location, status) => (request) =>
  request.path === '/start' ? redirect(location, status) : { arrived: true }
const callersHeaders = (request) =>
  Object.keys(headers).filter((name) => request.headers[name.toLowerCase()] === headers[name])

it('follows a redirect to another origin with no credential', async () => {
  api.answer = () => redirect(`${other.url}/file`)
  other.answer = () => ({ arrived: true })
  const { data, response } = await sdk.getStart({ cookies: { session: 's' } })
  expect([data, response.url, response.redirected]).toEqual([
    { arrived: true },
    `${other.url}/file`,
    true,
  ])
  expect([callersHeaders(other.last), other.last.headers.cookie]).toEqual([
    ['Accept-Language'],
    undefined,
  ])
})

it.each(['next?a=1', '/next?a=1', '../next?a=1#part'])('keeps credentials for %s', async (to) => {
  api.answer = redirectOnce(to)
  await sdk.getStart()
  expect([api.last.url, callersHeaders(api.last)]).toEqual(['/next?a=1', Object.keys(headers)])
})

it('does not lend credentials to a redirect that another origin sends back', async () => {
  api.answer = redirectOnce(other.url)
  other.answer = () => redirect(`${api.url}/admin`)
  await sdk.getStart()
  expect([api.last.url, callersHeaders(api.last)]).toEqual(['/admin', ['Accept-Language']])
})

it('does not let a custom fetch add its credential to the request for another origin', async () => {
  const signing = await sdkFor(document, {
    baseURL: api.url,
    fetch: (url, init) => fetch(url, { ...init, headers: { authorization: 'a' } }),
  })
  api.answer = () => redirect(other.url)
  await signing.getStart()
  expect([callersHeaders(api.last), callersHeaders(other.last)]).toEqual([['Authorization'], []])
})

describe.each(['POST', 'PUT', 'HEAD'])('a %s', (method) => {
  it.each([301, 302, 303, 307, 308])('follows a %i as the platform does', async (status) => {
    api.answer = redirectOnce('/next', status)
    const init = {
      method,
      body: method === 'HEAD' ? undefined : '{"a":1}',
      headers: { 'content-type': 'application/json' },
    }
    const arrivalBy = async (send) => {
      await send(`${api.url}/start`, init)
      return [api.last.method, api.last.text, api.last.headers['content-type']]
    }
    expect(await arrivalBy(withSafeRedirects(fetch))).toEqual(await arrivalBy(fetch))
    expect(api.requests).toHaveLength(4)
  })
})

it('reads a Location that is raw UTF-8', async () => {
  api.answer = redirectOnce(Buffer.from('/né').toString('latin1'))
  await sdk.getStart()
  expect(decodeURIComponent(api.last.url)).toBe('/né')
})

it('keeps a path a path, for a fetch that calls the app in process', async () => {
  const asked = []
  const inProcess = (path, init) => (asked.push(path), fetch(api.url + path, init))
  const hops = { '/a/b': 'c?d=1', '/a/c': '/.//e', '/e': other.url }
  api.answer = ({ path }) => redirect(hops[path], 307)
  await withSafeRedirects(inProcess)('/a/b', { headers })
  expect(asked).toEqual(['/a/b', '/a/c?d=1', '/e'])
  expect(callersHeaders(api.last)).toEqual(Object.keys(headers))
  expect(callersHeaders(other.last)).toEqual(['Accept-Language'])
})

it('gives up on a loop', async () => {
  api.answer = () => redirect('/start')
  await expect(sdk.getStart()).rejects.toThrow('more than 20 times')
  expect(api.requests).toHaveLength(21)
})

it.each(['data:,hello', 'http://'])('refuses the Location %s', async (location) => {
  api.answer = () => redirect(location)
  await expect(sdk.getStart()).rejects.toThrow('not an HTTP URL')
})

it('says that a stream cannot be sent twice', async () => {
  api.answer = redirectOnce('/next', 307)
  await expect(sdk.putStart({ body: new Response('a').body })).rejects.toThrow('Send a Blob')
})

it('leaves manual and error, and a redirect with no Location, to the caller', async () => {
  api.answer = () => redirect(other.url)
  expect((await sdk.getStart({}, { redirect: 'manual' })).status).toBe(302)
  await expect(sdk.getStart({}, { redirect: 'error' })).rejects.toThrow()
  api.answer = () => new Response(null, { status: 302 })
  expect([(await sdk.getStart()).status, other.requests]).toEqual([302, []])
})
