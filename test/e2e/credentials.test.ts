import { expect, it, vi } from 'vitest'
import { reply } from '../support/api.ts'
import { newVisitor, visit } from '../support/browser.ts'
import { startLab } from '../support/lab.ts'

const { api, app, open, inBrowser } = await startLab()
const count = (path) => api.requests.filter((request) => request.path.endsWith(path)).length

async function expiring({ path, query, headers }) {
  if (path.endsWith('/token')) return `fresh-${query.visitor}`
  if (headers.authorization?.includes('fresh')) return headers.authorization
  // Some 401s arrive only after the refresh has ended, which a replayed request shows.
  if (query.n % 3 === 2) {
    const fresh = headers.authorization.replace('stale', 'fresh')
    const isReplay = (request) => request.headers.authorization?.startsWith(fresh)
    await vi.waitUntil(() => api.requests.some(isReplay), 20_000)
  }
  return reply(401, {})
}

it('puts credentials where the schemes say, only where asked for, and below global headers', async () => {
  await inBrowser(async ({ provided, $fetchGetMe, $fetchGetVault, $fetchListPets }) => {
    const values = {
      token: 't',
      login: { username: 'zoë', password: 'p' },
      headerKey: 'h',
      queryKey: 'q&',
    }
    provided.auth = { credential: async (scheme) => values[scheme] }
    for (const call of [$fetchListPets, $fetchGetMe, $fetchGetVault]) await call()
    delete values.login
    await $fetchGetVault()
    provided.appHeaders = () => ({ authorization: 'mine' })
    await $fetchGetMe()
  })
  expect(
    api.requests.map(({ url, headers }) => [url, headers.authorization ?? headers['x-api-key']]),
  ).toEqual([
    ['/pets', undefined],
    ['/me', 'Bearer t'],
    ['/vault', `Basic ${Buffer.from('zoë:p').toString('base64')}`],
    ['/vault?key=q%26', 'h'],
    ['/me', 'mine'],
  ])
})

it('refreshes once for ten parallel 401s, and replays each once with one round of callbacks', async () => {
  api.answer = expiring
  const [results, stages] = await inBrowser(async ({ provided, $fetchGetMe, $fetchRenewToken }) => {
    let token = 'stale'
    const stages = []
    provided.auth = {
      credential: () => token,
      refresh: async () => (token = await $fetchRenewToken({}, { query: { visitor: 'a' } })),
    }
    const options = {
      onRequest: () => void stages.push('request'),
      onError: () => stages.push('error'),
    }
    return [
      await Promise.all(Array.from({ length: 10 }, (_, n) => $fetchGetMe({ n }, options))),
      stages,
    ]
  })
  expect(results).toEqual(Array.from({ length: 10 }, () => 'Bearer fresh-a'))
  expect(stages).toEqual(Array.from({ length: 10 }, () => 'request'))
  expect([count('/token'), count('/me')]).toEqual([1, 20])
})

it.each([
  ['throws', 3],
  ['does not help', 6],
])('gives each caller its 401 when the refresh %s', async (kind, requests) => {
  api.answer = expiring
  const page = await open(`empty?${kind}`)
  const outcome = await page.run(async ({ provided, settle, $fetchGetMe }) => {
    let refreshes = 0
    provided.auth = {
      credential: () => 'stale',
      refresh: () => (
        refreshes++,
        settle().then(() =>
          location.search === '?throws' ? Promise.reject(new Error('No')) : undefined,
        )
      ),
    }
    return [
      await Promise.all([1, 2, 3].map(() => $fetchGetMe().catch(({ status }) => status))),
      refreshes,
    ]
  })
  expect([outcome, count('/me')]).toEqual([[[401, 401, 401], 1], requests])
})

it('does not make a request inside refresh() wait for it', async () => {
  api.answer = expiring
  const status = await inBrowser(({ provided, $fetchGetMe }) => {
    provided.auth = { credential: () => 'stale', refresh: () => $fetchGetMe().catch(() => false) }
    return $fetchGetMe().catch(({ status }) => status)
  })
  expect([status, count('/me')]).toEqual([401, 2])
})

it('gives each visitor a refresh of their own on the server', async () => {
  api.answer = expiring
  const pages = await Promise.all(
    ['a', 'b', 'c'].map(async (token) =>
      (await fetch(`${app.url}/expired`, { headers: { cookie: `token=${token}` } })).text(),
    ),
  )
  expect(pages.map((html) => [...new Set(html.match(/fresh-\w/g))])).toEqual([
    ['fresh-a'],
    ['fresh-b'],
    ['fresh-c'],
  ])
  expect(count('/token')).toBe(3)
})

it('does not replay a body that is a stream', async () => {
  api.answer = () => reply(401, {})
  const html = await (await fetch(`${app.url}/streamed-body`)).text()
  expect(html).toContain('<pre>401</pre>')
  expect(api.requests.map(({ text }) => text)).toEqual(['once'])
})

it('spends a rotating refresh token once for two tabs', async () => {
  const { promise, resolve } = Promise.withResolvers()
  api.answer = async (request) => {
    if (request.path === '/token') await promise
    return expiring(request)
  }
  const context = await newVisitor()
  const tabs = [
    await visit(`${app.url}/empty`, { context }),
    await visit(`${app.url}/empty`, { context }),
  ]
  const replies = tabs.map((tab) =>
    tab.evaluate(() => {
      const { provided, $fetchGetMe, $fetchRenewToken } = window.useNuxtApp().$lab
      provided.auth = {
        credential: () => localStorage.token ?? 'stale',
        refresh: async () =>
          (localStorage.token = await $fetchRenewToken({}, { query: { visitor: 'a' } })),
      }
      return $fetchGetMe()
    }),
  )
  const waiting = () => tabs[0].evaluate(async () => (await navigator.locks.query()).pending.length)
  await expect.poll(waiting).toBe(1)
  resolve()
  expect([await Promise.all(replies), count('/token')]).toEqual([
    Array(2).fill('Bearer fresh-a'),
    1,
  ])
})
