import { expect, it } from 'vitest'
import { startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()
const events = ({ res }) =>
  void res.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders()

async function listen() {
  api.answer = events
  const page = await open('stream')
  await expect.poll(page.shown).toEqual(['open', []])
  return page
}

it('opens in the browser only, keeps the newest items, and closes at the server when the page is left', async () => {
  const page = await listen()
  expect(page.rendered).toEqual(['idle', []])
  for (const id of [1, 2, 3]) api.last.res.write(`id: ${id}\nevent: tag\ndata: {"id":${id}}\n\n`)
  await expect.poll(page.shown).toEqual([
    'open',
    [
      { event: 'tag', id: '2', data: { id: 2 } },
      { event: 'tag', id: '3', data: { id: 3 } },
    ],
  ])
  expect(await page.run(({ state }) => state.stream.latest.value.id)).toBe('3')

  await page.run(({ navigateTo }) => navigateTo('/empty'))
  await expect.poll(() => api.last.closed).toBe(true)
  expect(api.lines).toEqual(['GET /events'])
  expect(page.problems).toEqual([])
})

it.each([
  ['a malformed item', (res) => res.write('data: {"id":\n\n')],
  ['a dropped connection', (res) => res.destroy()],
])('keeps earlier items after %s, and can open again', async (_, fail) => {
  const page = await listen()
  api.last.res.write('data: 1\n\n')
  await expect.poll(page.shown).toEqual(['open', [{ event: 'message', data: 1 }]])
  fail(api.last.res)
  await expect.poll(page.shown).toEqual(['error', [{ event: 'message', data: 1 }]])
  await expect.poll(() => api.last.closed).toBe(true)

  await page.run(({ state }) => void state.stream.open())
  await expect.poll(async () => (await page.shown())[0]).toBe('open')
})

it.each([
  ['the last id', 'id: 1\ndata: 1\n\ndata: 2\n\n', '1'],
  ['an id that came alone', 'id: 1\ndata: 1\n\nid: 2\n\n', '2'],
  ["a heartbeat's id", 'id: 3\ndata:\n\n', '3'],
  ['an id in UTF-8', 'id: é…\ndata: 1\n\n', Buffer.from('é…').toString('latin1')],
  ['no id of an unfinished event', 'id: 1\ndata: 1\n\nid: 2\ndata: 2\n', '1'],
  ['no id after an empty one', 'id: 1\ndata: 1\n\nid:\n\n', undefined],
])('sends %s as Last-Event-ID when it opens again', async (_, text, id) => {
  api.answer = () =>
    new Response(api.requests.length > 1 ? '' : text, {
      headers: { 'content-type': 'text/event-stream' },
    })
  await inBrowser(async ({ mount, useStreamWatchEvents }) => {
    const { open } = mount(() => useStreamWatchEvents({}, { immediate: false }))
    for (let count = 0; count < 3; count++) await open()
  })
  expect(api.requests.map(({ headers }) => headers['last-event-id'])).toEqual([undefined, id, id])
})

it('sends no Last-Event-ID with other params or for another user', async () => {
  api.answer = () =>
    new Response('id: 7\ndata: 1\n\n', { headers: { 'content-type': 'text/event-stream' } })
  await inBrowser(async ({ mount, provided, ref, useStreamWatchEvents }) => {
    const room = ref('a')
    const { open } = mount(() => useStreamWatchEvents({ room }, { immediate: false, watch: false }))
    await open()
    room.value = 'b'
    await open()
    await open()
    provided.scope.value = 'other'
  })
  await expect
    .poll(() => api.requests.map(({ headers }) => headers['last-event-id']))
    .toEqual([undefined, undefined, '7', undefined])
})

it('reconnects when params change', async () => {
  api.answer = events
  await inBrowser(async ({ mount, ref, turn, useStreamWatchEvents }) => {
    const room = ref('a')
    const { status } = mount(() => useStreamWatchEvents({ room }))
    while (status.value !== 'open') await turn()
    room.value = 'b'
  })
  await expect
    .poll(() => api.requests.map(({ url, closed }) => [url, closed]))
    .toEqual([
      ['/events?room=a', true],
      ['/events?room=b', false],
    ])
})

it('gives $fetchX an async iterable', async () => {
  api.answer = () =>
    new Response('{"id":1}\n{"id":2}\n', { headers: { 'content-type': 'application/x-ndjson' } })
  expect(
    await inBrowser(async ({ $fetchReadLines }) => Array.fromAsync(await $fetchReadLines())),
  ).toEqual([{ id: 1 }, { id: 2 }])
})

it("drops the last user's items and connects again when the scope changes", async () => {
  api.answer = ({ res }) => {
    const data = JSON.stringify({ id: api.requests.length })
    res.writeHead(200, { 'content-type': 'text/event-stream' }).write(`data: ${data}\n\n`)
  }
  const page = await open('stream')
  const ids = async () => (await page.shown())[1].map(({ data }) => data.id)
  await expect.poll(ids).toEqual([1])
  await page.run(({ provided }) => void (provided.scope.value = 'other'))
  await expect.poll(ids).toEqual([2])
  await expect.poll(() => api.requests[0].closed).toBe(true)
})
