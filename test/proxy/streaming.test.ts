import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'
import { runtime } from '../support/runtime.ts'

const { api, app, send } = await startProxy()
const headers = { cookie: 'user=ada' }

it("keeps an upload's bytes and boundary, and a download's bytes", async () => {
  const bytes = Buffer.from([0x00, 0xff, 0xfe, 0x80])
  const body = Buffer.concat([Buffer.from('--XyZ\r\n\r\n'), bytes, Buffer.from('\r\n--XyZ--')])
  api.answer = () => new Response(bytes)
  await send('POST /api/pets/', {
    body,
    headers: { 'content-type': 'multipart/form-data; boundary=XyZ' },
  })
  expect([api.last.bytes, api.last.headers['content-type']]).toEqual([
    body,
    'multipart/form-data; boundary=XyZ',
  ])
  expect((await send('GET /api/exports/1.pdf')).bytes).toEqual(bytes)
})

it('passes events on as they come, and hangs up when the visitor leaves', async () => {
  api.answer = ({ res }) =>
    void res.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders()
  const reader = (await fetch(`${app.url}/api/events`, { headers })).body
    .pipeThrough(new TextDecoderStream())
    .getReader()
  for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
    api.last.res.write(event)
    expect((await reader.read()).value).toBe(event)
  }
  await reader.cancel()
  function isClosed() {
    // workerd learns that a visitor has left only by writing to them.
    if (runtime === 'workerd') api.last.res.write(':\n\n')
    return api.last.closed
  }
  await expect.poll(isClosed).toBe(true)
})

it("cuts the connection when the API's body breaks off", async () => {
  api.answer = ({ res }) =>
    void res.writeHead(200, { 'content-type': 'application/pdf' }).write('half')
  const response = await fetch(`${app.url}/api/exports/1.pdf`, { headers })
  api.last.res.destroy()
  await expect(response.text()).rejects.toThrow()
})

it('keeps every byte of a download that is long enough to be swept', async () => {
  const bytes = Buffer.alloc(20_000_000, 'abcdefg')
  api.answer = () => new Response(bytes)
  expect((await send('GET /api/exports/1.pdf')).bytes.equals(bytes)).toBe(true)
})

// Elsewhere a server does not learn that a visitor has left before the answer starts.
it.runIf(runtime === 'node')('opens no stream for a visitor who left in a middleware', async () => {
  const { promise, resolve } = Promise.withResolvers()
  api.answer = ({ path }) => (path === '/base/middleware' ? promise : {})
  const leaving = new AbortController()
  const init = { headers: { cookie: 'user=ada; slow=1' }, signal: leaving.signal }
  const left = Promise.allSettled([1, 2, 3].map(() => fetch(`${app.url}/api/events`, init)))
  await expect.poll(() => api.requests.length).toBe(3)
  leaving.abort()
  await left
  // A round trip each, so that the server has seen them leave, and then has run their route.
  await send('GET /api/pets/1')
  resolve({})
  await fetch(`${app.url}/api/pets/2`, { headers: init.headers })
  expect(api.lines.filter((line) => line.includes('events'))).toEqual([])
})
