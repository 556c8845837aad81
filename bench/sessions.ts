import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { runOrThrow, serve } from '../scripts/processes.ts'
import { compareRates } from './rates.ts'
import { createApp, nuxt, PET_DOCUMENT, startUpstream } from './workspace.ts'

const STORED = 100_000
const AT_ONCE = 1000

const FILES = {
  'openapi.json': PET_DOCUMENT,
  'server/plugins/redis.ts': `import redis from 'unstorage/drivers/redis'
export default defineNitroPlugin(() => {
  const url = process.env.REDIS_URL
  if (url) useStorage().mount('openapi-sessions', redis({ url }))
})`,
  'server/routes/sign-in.ts': `export default defineEventHandler(async (event) => {
  await setApiSession(event, { accessToken: crypto.randomUUID().repeat(10) })
  return 'Signed in'
})`,
  'server/routes/fill.ts': `export default defineEventHandler(async () => {
  for (let count = 0; count < ${AT_ONCE}; count += 20)
    await Promise.all(Array.from({ length: 20 }, () => $fetch('/sign-in')))
  return 'Filled'
})`,
}

async function compare(store: string, dir: string, env: Record<string, string>): Promise<void> {
  const app = await serve([process.execPath, '.output/server/index.mjs'], dir, env)
  try {
    for (let stored = 0; stored < STORED; stored += AT_ONCE) {
      const text = await (await fetch(`${app.url}/fill`)).text()
      if (text !== 'Filled') throw new Error(`Signing in failed: ${app.output()}`)
    }
    const [cookie = ''] = (await fetch(`${app.url}/sign-in`)).headers.getSetCookie()[0]!.split(';')
    const url = `${app.url}/api/pets/1`
    const { headers } = await fetch(url, { headers: { cookie } })
    if (!headers.get('cache-control')?.includes('no-store')) throw new Error('No one is signed in.')
    const sides = { 'signed in': { url, cookie }, anonymous: { url } }
    await compareRates(`requests a second on ${store}`, sides, 0.6)
  } finally {
    await app.stop()
  }
}

/** A signed-in request through a route against an anonymous one, with many sign-ins stored. */
export async function sessions(): Promise<void> {
  const openapi = { generators: ['nuxtServer'], session: {} }
  const dir = createApp('sessions', { modules: ['nuxt-openapi-composables'], openapi }, FILES)
  await runOrThrow(nuxt('build'), dir)
  const upstream = await startUpstream()
  const running = [upstream]
  try {
    const env = { NUXT_API_BASE_URL: upstream.url, NODE_ENV: 'production' }
    await compare('disk', dir, env)
    const redis = await serve(
      (port) => ['redis-server', '--bind', '127.0.0.1', '--port', String(port), '--save', ''],
      dir,
    )
    running.push(redis)
    await compare('Redis', dir, { ...env, REDIS_URL: redis.url.replace('http', 'redis') })
  } finally {
    await Promise.all(running.map(({ stop }) => stop()))
    rmSync(join(dir, '.data'), { recursive: true, force: true })
  }
}
