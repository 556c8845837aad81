import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { describe, expect, it, onTestFinished } from 'vitest'
import { serve } from '../../scripts/processes.ts'
import { readTree } from '../support/files.ts'
import { sessionApp } from '../support/paths.ts'
import { serveSessionApp, signedIn, startNotesApi, visitorOf } from '../support/session.ts'

const notes = await startNotesApi()
const DISK = join(sessionApp, '.data/openapi-sessions')
const hasRedis = !spawnSync('redis-server', ['--version']).error
if (!hasRedis) console.warn('redis-server is not installed, so the tests on Redis are skipped.')

async function startApp(env) {
  const app = await serveSessionApp(notes, env)
  onTestFinished(app.kill)
  return app
}

/** Each key starts with its entry's end, which the cookie has too. */
function entryOf({ cookies }) {
  const end = [...cookies.values()][0].slice(0, 12)
  const [path, text] = Object.entries(readTree(DISK)).find(([path]) => path.includes(end)) ?? []
  return path && { file: join(DISK, path), text }
}

describe('on disk', () => {
  it('a session outlives a restart, and its entry has neither token nor cookie', async () => {
    const first = await startApp()
    const ada = await signedIn(first, 'ada')
    await first.kill()
    expect((await ada.send('/api/notes', { to: await startApp() })).data.text).toBe('notes of ada')
    const { file, text } = entryOf(ada)
    const readable = file + text + atob(JSON.parse(text).sealed)
    const secrets = [...notes.tokens, ada.cookies.get('openapi-session').slice(12)]
    expect(secrets.filter((secret) => readable.includes(secret))).toEqual([])
  })

  it('a session ends after maxAge, and is removed without a request', async () => {
    const ada = await signedIn(await startApp(), 'ada', 'brief')
    expect(entryOf(ada)).toBeDefined()
    await expect.poll(() => entryOf(ada)).toBeUndefined()
    expect(await ada.state()).toEqual({})
  })

  it('an entry that stays empty is a 503, and signing out gets rid of it', async () => {
    const app = await startApp({ NUXT_API_SECRET: 'key' })
    const ada = await signedIn(app, 'ada')
    const { file } = entryOf(ada)
    writeFileSync(file, '')
    ada.cookies.set('staff', 'yes')
    const replies = await Promise.all(['/api/notes', '/visitor', '/'].map((path) => ada.send(path)))
    expect(replies.map(({ status }) => status)).toEqual([503, 503, 503])
    expect([notes.api.lines, (await ada.signOut()).status]).toEqual([['POST /login'], 200])
    expect(app.output()).toContain('mount "openapi-sessions"')
    expect(existsSync(file)).toBe(false)
  })
})

it('the start fails with a public base URL', async () => {
  await expect(serveSessionApp(notes, { NUXT_PUBLIC_API_BASE_URL: notes.api.url })).rejects.toThrow(
    'runtimeConfig.public.apiBaseUrl sends calls around the server routes',
  )
})

describe.skipIf(!hasRedis)('two servers on Redis', () => {
  async function start() {
    const command = (port) => [
      'redis-server',
      '--bind',
      '127.0.0.1',
      '--port',
      `${port}`,
      '--save',
      '',
    ]
    const server = await serve(command, sessionApp)
    onTestFinished(server.kill)
    const env = { NUXT_REDIS_URL: server.url.replace('http', 'redis'), NUXT_API_SECRET: 'key' }
    const redis = new Redis(env.NUXT_REDIS_URL, { retryStrategy: () => null })
    onTestFinished(() => redis.disconnect())
    const apps = await Promise.all([startApp(env), startApp(env)])
    return { server, redis, apps, ada: await signedIn(apps[0], 'ada') }
  }

  it('renew once for 50 requests at once, and sign no one out', async () => {
    const { apps, ada, redis } = await start()
    for (const round of [1, 2, 3]) {
      notes.expire()
      const replies = await Promise.all(
        Array.from({ length: 50 }, (_, index) => ada.send('/api/notes', { to: apps[index % 2] })),
      )
      expect(replies.map(({ data }) => data.text)).toEqual(Array(50).fill('notes of ada'))
      expect(notes.count('/refresh')).toBe(round)
    }
    const [key] = await redis.keys('??:*')
    expect(await redis.ttl(key)).toBeGreaterThan(2_591_000)
  })

  it('do not hang on the lock of one that was killed', async () => {
    const { apps, ada } = await start()
    notes.expire()
    notes.hold('/refresh')
    const lost = ada.send('/api/notes').catch(() => 'lost')
    await expect.poll(() => notes.count('/refresh')).toBe(1)
    await apps[0].kill()
    notes.before = undefined
    expect([await lost, (await ada.send('/api/notes', { to: apps[1] })).status]).toEqual([
      'lost',
      200,
    ])
  })

  it('keep a sign-out on one while the other renews', async () => {
    const { apps, ada, redis } = await start()
    notes.expire()
    const release = notes.hold('/refresh')
    const under = ada.send('/api/notes')
    await expect.poll(() => notes.count('/refresh')).toBe(1)
    await ada.signOut({ to: apps[1] })
    release()
    expect([(await under).status, await redis.keys('??:*')]).toEqual([401, []])
  })

  it('write nothing for anonymous visitors, and answer 503 when Redis is down', async () => {
    const { apps, ada, redis, server } = await start()
    const writes = async () => /changes_since_last_save:(\d+)/.exec(await redis.info())[1]
    const [before, stranger] = [await writes(), visitorOf(apps[1])]
    await Promise.all([stranger.send('/'), stranger.state(), stranger.signOut()])
    await stranger.signIn('bob', 'wrong')
    expect(await writes()).toBe(before)

    await server.kill()
    ada.cookies.set('staff', 'yes')
    expect([(await ada.send('/api/notes')).status, notes.count('/notes')]).toEqual([503, 0])
    expect(apps[0].output()).toContain('mount "openapi-sessions"')
    expect((await stranger.send('/')).status).toBe(200)
  })
})
