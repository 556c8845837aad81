import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { runOrThrow } from '../scripts/processes.ts'
import { judge, ROUNDS, Samples } from './measure.ts'
import { bin, createApp } from './workspace.ts'

const REPLY_BYTES = 1_000_000
const CALLS = 40

const id = { type: 'integer', format: 'int64' }
const text = { type: 'string' }
const returning = (operationId: string, properties: object): object => ({
  get: {
    operationId,
    responses: {
      200: {
        content: { 'application/json': { schema: { type: 'array', items: { properties } } } },
      },
    },
  },
})

const DOCUMENT = {
  openapi: '3.1.0',
  paths: {
    '/posts': returning('withInt64', {
      id,
      title: text,
      author: { properties: { id, name: text } },
    }),
    '/plain': returning('withoutInt64', { title: text }),
  },
}

/** Rows with two ids each, counted from `first`. */
function replyOf(first: bigint): string {
  const rows: string[] = []
  for (let size = 0, next = first; size < REPLY_BYTES; next += 2n) {
    const author = `{"id":${next + 1n},"name":"Author ${rows.length}","verified":true}`
    const rest = `"likes":${rows.length % 500},"createdAt":"2030-01-31T12:00:00Z","tags":["news","pets"]`
    rows.push(
      `{"id":${next},"title":"The title of post ${rows.length}","author":${author},${rest}}`,
    )
    size += rows.at(-1)!.length + 1
  }
  return `[${rows.join()}]`
}

async function cpuMilliseconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage()
  for (let call = 0; call < CALLS; call++) await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000 / CALLS
}

/** A whole call of the SDK for a reply of 1 MB, beside `JSON.parse` of the same bytes. */
export async function int64(): Promise<void> {
  const dir = createApp('int64', {}, { 'openapi.json': DOCUMENT })
  const command = ['generate', 'openapi.json', '-o', 'sdk', '--int64', 'string']
  await runOrThrow(bin('nuxt-openapi-composables/dist/cli/index.js', ...command), dir)
  const { createSdk } = await import(pathToFileURL(join(dir, 'sdk/index.ts')).href)

  const replies = { 'short ids': replyOf(1n), 'ids of 19 digits': replyOf(2n ** 62n) }
  const samples = new Samples()
  for (const [name, reply] of Object.entries(replies)) {
    const bytes = Buffer.from(reply)
    const fetch = async (): Promise<Response> =>
      new Response(bytes, { headers: { 'content-type': 'application/json' } })
    const sdk = createSdk({ baseURL: 'http://localhost', fetch })
    const ways = {
      'JSON.parse': () => JSON.parse(bytes.toString()),
      'without int64': sdk.withoutInt64,
      'with int64': sdk.withInt64,
    }
    for (const work of Object.values(ways)) await cpuMilliseconds(work)
    for (let round = 0; round < ROUNDS; round++)
      for (const [way, work] of Object.entries(ways))
        samples.add(name, `${way} CPU ms`, await cpuMilliseconds(work))
  }
  samples.print()
  for (const name of Object.keys(replies)) {
    const ratio =
      samples.median(name, 'with int64 CPU ms') / samples.median(name, 'JSON.parse CPU ms')
    judge(`${name}, over JSON.parse`, ratio, 'at most', 3)
  }
}
