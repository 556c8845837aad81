import { randomBytes } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { serveBuild } from '../support/nuxt.ts'
import { transfersApp } from '../support/paths.ts'
import { throttle } from '../support/throttle.ts'

const SIZE = 20_000_000
const FILE = randomBytes(SIZE)
const BINARY = { 'content-type': 'application/octet-stream' }

const api = await startApi(({ method, bytes }) =>
  method === 'GET'
    ? new Response(FILE, { headers: { ...BINARY, 'content-length': SIZE } })
    : { size: bytes.length },
)
const app = await serveBuild(transfersApp, { NUXT_FILES_API_BASE_URL: `${api.url}/api` })

/** `page.run` gives its script the app's exports, `events`, and options that record into them. */
async function open(baseURL) {
  const page = await visit(app.url)
  const lab = await page.evaluateHandle(
    ([baseURL, size]) => {
      const events = []
      const record = (progress) => void events.push(progress)
      return {
        ...window.useNuxtApp().$lab,
        events,
        body: new Blob([new Uint8Array(size)]),
        plain: { baseURL },
        up: { baseURL, onUploadProgress: record },
        down: { baseURL, onDownloadProgress: record },
        failure: ({ name, message, status, data }) => ({ name, message, status, data }),
      }
    },
    [baseURL, SIZE],
  )
  page.run = (script) => page.evaluate(script, lab)
  page.events = () => page.run(({ events }) => events)
  return page
}

function expectSteps(events, total) {
  const loaded = events.map((event) => event.loaded)
  expect(new Set(loaded).size).toBeGreaterThan(2)
  expect(loaded).toEqual(loaded.toSorted((a, b) => a - b))
  expect(new Set(events.map((event) => event.total))).toEqual(new Set([total]))
  expect(loaded.at(-1)).toBe(total)
}

describe.each([
  ['directly', `${api.url}/api`],
  ['through a server route', undefined],
])('%s', (_, baseURL) => {
  it('follows a throttled upload', async () => {
    const page = await open(baseURL)
    await throttle(page, SIZE)
    const result = await page.run(({ $fetchFilesUpload, body, up }) =>
      $fetchFilesUpload({ body }, up),
    )
    expect([result, api.lines]).toEqual([{ size: SIZE }, ['PUT /api/blob']])
    expectSteps(await page.events(), SIZE)
  })

  it('follows a throttled download', async () => {
    const page = await open(baseURL)
    await throttle(page, SIZE)
    const end = await page.run(async ({ useFetchFilesDownload, down }) => {
      const { data } = await useFetchFilesDownload({}, down)
      return [...new Uint8Array(await data.value.slice(-8).arrayBuffer())]
    })
    expect(end).toEqual([...FILE.subarray(-8)])
    expectSteps(await page.events(), SIZE)
  })

  it('cancels and times out in mid-transfer, as without progress', async () => {
    const page = await open(baseURL)
    await throttle(page, 1_000_000)
    const [plain, ...others] = await page.run(async (lab) => {
      const { $fetchFilesUpload, $fetchFilesDownload, body, failure } = lab
      const end = (options) => {
        const controller = new AbortController()
        const limits = [{ signal: controller.signal }, { timeout: 400 }]
        const calls = limits.flatMap((limit) => [
          $fetchFilesUpload({ body }, { ...options, ...limit }),
          $fetchFilesDownload({}, { ...options, ...limit }),
        ])
        const ends = calls.map((call) => call.catch(failure))
        // The calls with a signal have been under way for as long as those that time out.
        Promise.all(ends.slice(2)).then(() => controller.abort())
        return Promise.all(ends)
      }
      return [await end(lab.plain), await end(lab.up), await end(lab.down)]
    })
    expect(plain).toMatchObject([
      { name: 'AbortError' },
      { name: 'AbortError' },
      { status: 504 },
      { status: 504 },
    ])
    expect(others).toEqual([plain, plain])
    expect(api.lines).not.toContain('PUT /api/blob')
  })
})

const direct = () => open(`${api.url}/api`)

it.each([
  ['a refusal', () => reply(422, { why: 'no' }), { status: 422, data: { why: 'no' } }],
  ['an empty reply', () => new Response(null, { status: 204 }), null],
  [
    'a dropped connection',
    ({ res }) => void res.destroy(),
    { message: 'upload could not reach the API.' },
  ],
  [
    'a reply that is cut off',
    ({ res }) =>
      void res
        .writeHead(200, { 'content-type': 'application/json', 'content-length': 99 })
        .write('{', () => res.socket.end()),
    { message: 'The response of upload was cut off.' },
  ],
])('ends as without progress after %s', async (_, answer, expected) => {
  api.answer = answer
  const page = await direct()
  const results = await page.run(({ $fetchFilesUpload, plain, up, down, failure }) =>
    Promise.all(
      [plain, up, down].map((options) =>
        $fetchFilesUpload({ body: new Blob(['a']) }, options).catch(failure),
      ),
    ),
  )
  expect([results[0]]).toMatchObject([expected])
  expect(results).toEqual([results[0], results[0], results[0]])
})

it('sends the same headers and cookies as without progress', async () => {
  const page = await open()
  const sent = []
  await page.context().addCookies([{ name: 'session', value: 'ada', url: app.url }])
  page.on('request', (request) => request.method() === 'PUT' && sent.push(request.allHeaders()))
  await page.run(async ({ $fetchFilesUpload, up }) => {
    for (const credentials of [undefined, 'omit']) {
      const options = { ...up, credentials, headers: { authorization: 'Bearer t' } }
      await $fetchFilesUpload({ body: new Blob(['abc']) }, options)
    }
  })
  const headers = await Promise.all(sent)
  expect(headers.map(({ cookie, authorization }) => [cookie, authorization])).toEqual([
    ['session=ada', 'Bearer t'],
    [undefined, 'Bearer t'],
  ])
  expect(await page.events()).toEqual([
    { loaded: 3, total: 3 },
    { loaded: 3, total: 3 },
  ])
})

it.each([
  ['without a length', {}, Buffer.alloc(100_000)],
  ['compressed', { 'content-encoding': 'gzip' }, gzipSync(Buffer.alloc(100_000))],
])('has no total for a download %s', async (_, headers, bytes) => {
  const length = headers['content-encoding'] && { 'content-length': bytes.length }
  api.answer = () => new Response(bytes, { headers: { ...BINARY, ...headers, ...length } })
  const page = await direct()
  await page.run(({ $fetchFilesDownload, down }) => $fetchFilesDownload({}, down))
  expect((await page.events()).at(-1)).toEqual({ loaded: 100_000, total: undefined })
})

it('passes on the items of a stream as they come, after an upload', async () => {
  api.answer = ({ res }) =>
    void res.writeHead(200, { 'content-type': 'application/x-ndjson' }).write('{"row":"é"}\n')
  const page = await direct()
  const first = await page.run(async ({ $fetchFilesImport, up }) => {
    for await (const item of await $fetchFilesImport({ body: new Blob(['abc']) }, up)) return item
  })
  expect([first, await page.events()]).toEqual([{ row: 'é' }, [{ loaded: 3, total: 3 }]])
  await expect.poll(() => api.last.closed).toBe(true)
})

it("follows a connector's form, and survives a callback that throws", async () => {
  api.answer = ({ method, bytes }) => (method === 'GET' ? [] : { size: bytes.length })
  const page = await direct()
  const { size } = await page.run(async ({ useFilesPhotosConnector, up }) => {
    function onUploadProgress(progress) {
      up.onUploadProgress(progress)
      throw new Error('a bug in the bar')
    }
    const { create } = await useFilesPhotosConnector({ ...up, onUploadProgress })
    return create.execute({ file: new File(['abc'], 'a.png') })
  })
  expect(api.last.text).toContain('filename="a.png"')
  expect((await page.events()).at(-1)).toEqual({ loaded: size, total: size })
  expect(page.problems[0]).toMatch(/onUploadProgress of postPhotos threw.*a bug in the bar/)
})

it('gives each of two equal reads its own progress', async () => {
  api.answer = () => new Response('abc', { headers: { ...BINARY, 'content-length': 3 } })
  const page = await direct()
  await page.run(async ({ useFetchFilesDownload, down }) => {
    await Promise.all([useFetchFilesDownload({}, down), useFetchFilesDownload({}, down)])
  })
  expect(await page.events()).toEqual([
    { loaded: 3, total: 3 },
    { loaded: 3, total: 3 },
  ])
})
