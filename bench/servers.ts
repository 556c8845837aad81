import { once } from 'node:events'
import { request } from 'node:http'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { runOrThrow, serve } from '../scripts/processes.ts'
import { judge, readMegabytes } from './measure.ts'
import { compareRates } from './rates.ts'
import { createApp, nuxt, page, PET_DOCUMENT, startUpstream } from './workspace.ts'

const MODULE = { modules: ['nuxt-openapi-composables'] }

type Start = (dir: string) => ReturnType<typeof serve>

/** Builds the apps, and lets `run` serve them in front of the upstream. */
async function withServers(dirs: string[], run: (start: Start) => Promise<void>): Promise<void> {
  for (const dir of dirs) await runOrThrow(nuxt('build'), dir)
  const running = [await startUpstream()]
  try {
    await run(async (dir) => {
      running.push(
        await serve([process.execPath, '.output/server/index.mjs'], dir, {
          NUXT_API_BASE_URL: running[0]!.url,
          NODE_ENV: 'production',
        }),
      )
      return running.at(-1)!
    })
  } finally {
    await Promise.all(running.map(({ stop }) => stop()))
  }
}

export async function rendering(): Promise<void> {
  const ours = createApp('render-ours', MODULE, {
    'openapi.json': PET_DOCUMENT,
    ...page('const { data } = await useFetchGetPet({ id: 1 })', 'data'),
  })
  const theirs = createApp(
    'render-bare',
    { runtimeConfig: { apiBaseUrl: '' } },
    page(
      "const { data } = await useFetch('/pets/1', { baseURL: useRuntimeConfig().apiBaseUrl })",
      'data',
    ),
  )
  await withServers([ours, theirs], async (start) =>
    compareRates('pages a second', {
      ours: await start(ours),
      'hand-written': await start(theirs),
    }),
  )
}

const GIGABYTE = 1e9
const CHUNK = Buffer.alloc(100_000)

/** Moves `bytes` through the proxy, and returns how many arrived. */
type Transfer = (url: string, bytes: number, slow: boolean) => Promise<number>

const download: Transfer = async (url, bytes, slow) => {
  const { body } = await fetch(`${url}?bytes=${bytes}`)
  if (slow) await sleep(3000)
  let size = 0
  for await (const chunk of body!) size += chunk.length
  return size
}

const upload: Transfer = async (url, bytes, slow) => {
  const outgoing = request(slow ? `${url}?slow` : url, { method: 'PUT' })
  Readable.from(Array.from({ length: bytes / CHUNK.length }, () => CHUNK)).pipe(outgoing)
  const [response] = await once(outgoing, 'response')
  return Number(await text(response))
}

/** How far one transfer raises the peak memory of a server that has only warmed up. */
async function megabytesAdded(
  server: Awaited<ReturnType<Start>>,
  transfer: Transfer,
  bytes: number,
  slow: boolean,
): Promise<number> {
  for (let count = 0; count < 20; count++) await (await fetch(`${server.url}/api/pets/1`)).text()
  await sleep(1000)
  const before = readMegabytes(server.pid, 'VmRSS')
  const arrived = await transfer(`${server.url}/api/file`, bytes, slow)
  if (arrived !== bytes) throw new Error(`Only ${arrived} of ${bytes} bytes arrived.`)
  return readMegabytes(server.pid, 'VmHWM') - before
}

async function judgeMemory(startServer: () => ReturnType<Start>): Promise<void> {
  for (const [name, transfer] of Object.entries({ download, upload })) {
    for (const slow of [false, true]) {
      const label = slow ? `${name} to a reader that stalls for 3 s` : name
      // Memory is flat if both sizes fit one budget. Their difference says little, since a short
      // transfer may end before the collector has settled.
      for (const gigabytes of [1, 5]) {
        const added = await megabytesAdded(
          await startServer(),
          transfer,
          gigabytes * GIGABYTE,
          slow,
        )
        judge(`MB added by a ${gigabytes} GB ${label}`, added, 'at most', 150)
      }
    }
  }
}

export async function proxy(): Promise<void> {
  const dir = createApp(
    'proxy',
    { ...MODULE, openapi: { generators: ['nuxtServer'], server: { maxBodySize: 5 * GIGABYTE } } },
    {
      'openapi.json': PET_DOCUMENT,
      'server/routes/hand/[id].get.ts':
        "export default defineEventHandler(event => proxyRequest(event, `${useRuntimeConfig(event).apiBaseUrl}/pets/${getRouterParam(event, 'id')}`))",
    },
  )
  await withServers([dir], async (start) => {
    const { url } = await start(dir)
    await compareRates('requests a second', {
      ours: { url: `${url}/api/pets/1` },
      'hand-written': { url: `${url}/hand/1` },
    })

    if (process.platform !== 'linux')
      return console.log('Memory is read from /proc, which only Linux has.')
    await judgeMemory(() => start(dir))
  })
}
