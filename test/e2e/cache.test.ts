import { describe, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { petstore, startLab } from '../support/lab.ts'

const { api, app, open, inBrowser } = await startLab()

/** A page whose clock a test moves. `lab.read` mounts a read, and `lab.visit` also unmounts it. */
async function openCached(scenario = 'empty') {
  const page = await open(scenario)
  await page.clock.install()
  await page.run((lab) => {
    lab.read = (options, petId = 1) => lab.mount(() => lab.useFetchGetPet({ petId }, options))
    lab.visit = async (...args) => {
      const call = lab.read(...args)
      const leave = lab.unmount
      const { data } = await call
      leave()
      return data.value
    }
  })
  return page
}

const counted = (request) => ({ ...petstore(request), count: api.requests.length })

describe('staleTime', () => {
  it('serves every shape of a reply and $fetchX from one request, without callbacks', async () => {
    const page = await openCached()
    const result = await page.run(async ({ visit, read, provided, $fetchGetPet }) => {
      const log = []
      const staleTime = 1000
      provided.rules = { onRequest: () => void log.push('rule') }
      await visit({ staleTime })
      const picked = await visit({ staleTime, pick: ['id'], onSuccess: () => log.push('own') })
      const fetched = await $fetchGetPet(
        { petId: '1' },
        { staleTime, transform: (pet) => pet.name },
      )
      const quiet = [...log]
      await (await read({ staleTime })).refresh()
      return [picked, fetched, quiet]
    })
    expect([result, api.requests.length]).toEqual([[{ id: 1 }, 'Pet 1', ['rule']], 2])
  })

  it('shows an old reply while the new one loads, and await gives the new one', async () => {
    api.answer = counted
    const page = await openCached()
    await page.run(({ visit }) => visit({ staleTime: 5000 }))
    await page.clock.fastForward(5000)
    api.hold()
    const counts = await page.run(async ({ read, settle, release }) => {
      const call = read({ staleTime: 5000 })
      await settle()
      const meanwhile = [call.status.value, call.data.value.count]
      const awaited = call.then(({ data }) => data.value.count)
      await release()
      return [...meanwhile, await awaited]
    })
    expect(counts).toEqual(['pending', 1, 2])
  })

  it('never serves or shows a reply under other headers, credentials or scope', async () => {
    api.answer = ({ headers }) =>
      `${headers.authorization} ${headers['x-shop']} ${api.requests.length}`
    const shown = await inBrowser(async (lab) => {
      const { provided } = lab
      const shown = []
      const look = async () => {
        const call = lab.mount(() => lab.useFetchGetMe({}, { staleTime: 60_000 }))
        const stop = lab.watch(call.data, (value) => shown.push(value), { flush: 'sync' })
        shown.push(`get ${lab.useApiCache().get(lab.$fetchGetMe)}`)
        await call
        stop()
        lab.unmount()
      }
      provided.auth = { credential: () => 'ann' }
      await look()
      provided.auth = { credential: () => 'bob' }
      await look()
      provided.headers = () => ({ 'x-shop': 'north' })
      await look()
      await look()
      provided.scope.value = 'other'
      await look()
      return shown
    })
    expect(shown).toEqual([
      ...['get undefined', 'Bearer ann undefined 1', 'get undefined', 'Bearer bob undefined 2'],
      ...['get undefined', 'Bearer bob north 3', 'get Bearer bob north 3', 'Bearer bob north 3'],
      ...['get undefined', 'Bearer bob north 4'],
    ])
  })

  it.each([
    ['a write', {}, 1, 2],
    ['a write that names another read', { invalidate: ['listPets'] }, 1, 1],
    ['a write that names it', { invalidate: 'tag:pet' }, 1, 2],
    ['a write that names none', { invalidate: [] }, 1, 1],
    ['a refused write', {}, 404, 1],
    ['a write that failed, and may have been applied', {}, 500, 2],
    ['a write that a gateway gave up on', {}, 504, 2],
  ])('is kept or not after %s', async (_, options, petId, reads) => {
    api.answer = (request) =>
      petId > 1 && request.method === 'DELETE' ? reply(petId, {}) : petstore(request)
    const page = await openCached()
    await page.evaluate(
      async ([options, petId]) => {
        const { visit, $fetchDeletePet } = window.useNuxtApp().$lab
        await visit({ staleTime: 60_000 })
        await Promise.allSettled([$fetchDeletePet({ petId }, options)])
        await visit({ staleTime: 60_000 })
      },
      [options, petId],
    )
    expect(api.lines.filter((line) => line === 'GET /pets/1')).toHaveLength(reads)
  })

  it('does not keep an error, a reply that a write overtook, or one that onRequest changed', async () => {
    api.hold(({ query }) => query.slow)
    await inBrowser(async (lab) => {
      const read = (params, options) => lab.$fetchGetPet(params, { staleTime: 60_000, ...options })
      const onRequest = () => ({ headers: { 'x-own': 'yes' } })
      for (let count = 0; count < 2; count++) {
        await Promise.allSettled([read({ petId: 404 })])
        await read({ petId: 2 }, { onRequest })
      }
      const slow = read({ petId: 3, slow: 1 })
      await lab.settle()
      await lab.$fetchDeletePet({ petId: 3 })
      await lab.release()
      await slow
      await read({ petId: 3, slow: 1 })
      await read({ petId: 4 })
      await lab.refreshApiData('getPet')
      await read({ petId: 4 })
    })
    const times = (id) => api.lines.filter((line) => line.startsWith(`GET /pets/${id}`)).length
    expect([404, 2, '3?', '4'].map(times)).toEqual([2, 2, 2, 4])
  })

  it('keeps one reader from changing what another gets', async () => {
    const page = await openCached()
    const names = await page.run(async ({ read, visit, useApiCache, $fetchGetPet }) => {
      const staleTime = 60_000
      const edited = await read({ staleTime, deep: true })
      const other = await read({ staleTime })
      edited.data.value.category.name = 'Edited'
      await visit({ staleTime, transform: (pet) => (pet.category.name = 'Mutated') })
      useApiCache().get($fetchGetPet, { petId: 1 }).category.name = 'Got'
      return [other.data.value, await visit({ staleTime })].map((pet) => pet.category.name)
    })
    expect([names, api.requests.length]).toEqual([['Dogs', 'Dogs'], 1])
  })

  it('keeps the pages of a list, with their numbers', async () => {
    const state = await inBrowser(async ({ mount, useFetchListPets }) => {
      const options = { paginated: true, initialPerPage: 10, staleTime: 60_000 }
      const { data, pagination } = await mount(() => useFetchListPets({}, options))
      for (const page of [2, 1, 2]) await pagination.value.goToPage(page)
      return [data.value[0].id, pagination.value.currentPage, pagination.value.total]
    })
    expect([state, api.requests.length]).toEqual([[11, 2, 25], 2])
  })
})

describe('a server-rendered reply', () => {
  const navigate = (page, path) =>
    page.evaluate((path) => window.useNuxtApp().$lab.navigateTo(path), path)
  async function leaveAndReturn(page) {
    await navigate(page, '/empty')
    await expect.poll(page.shown).toBeNull()
    await navigate(page, '/cached')
    await expect.poll(page.shown).not.toBeNull()
  }

  it('is reused, also where only its picked part came, until the user changes', async () => {
    const page = await open('cached')
    await leaveAndReturn(page)
    expect([await page.shown(), api.requests.length]).toEqual([page.rendered, 2])

    await page.run(({ state }) => void (state.user.value = 'bob'))
    await leaveAndReturn(page)
    expect(api.requests.slice(2).map(({ headers }) => headers.authorization)).toEqual([
      'bob',
      'bob',
    ])
    expect(page.problems).toEqual([])
  })

  it('takes set and update where it is whole, and is refetched where it is not', async () => {
    api.answer = (request) => (request.path.endsWith('/me') ? { age: 1 } : petstore(request))
    const page = await open('cached')
    await page.run(({ useApiCache, $fetchGetMe, $fetchGetPet }) => {
      useApiCache().update($fetchGetMe, (me) => ({ age: me.age + 1 }))
      useApiCache().set($fetchGetPet, { petId: 1 }, { name: 'Set' })
    })
    await expect.poll(() => api.lines.slice(2)).toEqual(['GET /pets/1'])
    expect((await page.shown())[0]).toEqual({ age: 2 })
  })

  it("is never another visitor's, with 200 at once", async () => {
    // No visitor gets a reply until all of them are being rendered.
    const arrived = new Set()
    api.hold()
    api.answer = ({ headers }) => {
      if (arrived.add(headers.authorization).size === 200) api.release()
      return { name: headers.authorization }
    }
    const visitors = Array.from({ length: 200 }, (_, index) => `visitor${index}x`)
    const render = async (token) =>
      (await fetch(`${app.url}/cached`, { headers: { cookie: `token=${token}` } })).text()
    const pages = await Promise.all(visitors.map(render))
    expect(pages.map((html) => [...new Set(html.match(/visitor\d+x/g))].join())).toEqual(visitors)
    expect(api.requests).toHaveLength(400)
  })
})

describe('eviction', () => {
  it('comes gcTime after the last reader has left', async () => {
    const page = await openCached()
    const isKept = () => page.run((lab) => !!lab.useApiCache().get(lab.$fetchGetPet, { petId: 1 }))
    await page.run(({ read }) => read({ staleTime: Infinity, gcTime: 10_000 }).then(() => {}))
    await page.clock.fastForward(20_000)
    await page.run((lab) => lab.unmount())
    expect(await isKept()).toBe(true)
    await page.clock.fastForward(10_000)
    expect(await isKept()).toBe(false)
  })

  it('leaves 1,000 of 10,000 replies, and no timer or listener', async () => {
    const left = await inBrowser(async (lab) => {
      // What is counted is the cache, so the network is left out.
      window.fetch = async () => Response.json({})
      const options = {
        staleTime: 60_000,
        refetchOnFocus: true,
        refetchOnReconnect: true,
        refetchInterval: 60_000,
      }
      await lab.$fetchGetMe({}, { staleTime: 1 })

      let open = 0
      const count = (target, name, change) => {
        const original = target[name].bind(target)
        target[name] = (...args) => ((open += args[0] ? change : 0), original(...args))
      }
      for (const target of [window, document]) {
        count(target, 'addEventListener', 1)
        count(target, 'removeEventListener', -1)
      }
      const timers = new Set()
      const { setTimeout, clearTimeout } = window
      window.setTimeout = (run, ms) => {
        const id = setTimeout(run, ms)
        return (ms >= 60_000 && timers.add(id), id)
      }
      window.clearTimeout = (id) => (timers.delete(id), clearTimeout(id))

      for (let first = 0; first < 10_000; first += 100) {
        const ids = Array.from({ length: 100 }, (_, index) => first + index + 1)
        await Promise.all(
          lab.mount(() => ids.map((petId) => lab.useFetchGetPet({ petId }, options))),
        )
        lab.unmount()
      }
      let replies = 0
      lab.useApiCache().update(lab.$fetchGetPet, () => void replies++)
      return { replies, open, timers: timers.size }
    })
    expect(left).toEqual({ replies: 1000, open: 0, timers: 0 })
  })
})

describe('refetching', () => {
  const hide = (page, hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true })
      document.dispatchEvent(new Event('visibilitychange'))
    }, hidden)
  const atRest = async (page, count) => {
    await expect.poll(() => api.requests.length).toBe(count)
    await page.settle()
    expect(api.requests).toHaveLength(count)
  }

  it.each([
    ['refetchOnFocus', 'focus'],
    ['refetchOnReconnect', 'online'],
  ])('%s loads a stale read again, and leaves a fresh one', async (option, event) => {
    const page = await openCached()
    const fire = () => page.evaluate((type) => window.dispatchEvent(new Event(type)), event)
    await page.evaluate(
      (option) =>
        window
          .useNuxtApp()
          .$lab.read({ staleTime: 60_000, [option]: true })
          .then(() => {}),
      option,
    )
    await fire()
    await atRest(page, 1)
    await page.clock.fastForward(60_000)
    await Promise.all([fire(), fire()])
    await atRest(page, 2)
  })

  it('refetchInterval follows the data, rests in a hidden tab, and never overlaps', async () => {
    api.answer = counted
    const page = await openCached()
    await page.run(({ read }) =>
      read({ refetchInterval: (pet) => pet.count < 3 && 60_000 }).then(() => {}),
    )
    await hide(page, true)
    await page.clock.fastForward(180_000)
    await atRest(page, 1)

    api.hold()
    await hide(page, false)
    await atRest(page, 2)
    await page.clock.fastForward(180_000)
    await atRest(page, 2)

    api.release()
    await page.settle()
    for (let turn = 0; turn < 2; turn++) {
      await page.clock.fastForward(60_000)
      await atRest(page, 3)
    }
  })
})

describe('useApiCache', () => {
  it('prefetches for a read, which joins the request if it is still under way', async () => {
    api.hold(({ path }) => path === '/pets/2')
    const page = await openCached()
    await page.run(async ({ useApiCache, visit, settle, release, navigateTo, $fetchGetPet }) => {
      const cache = useApiCache()
      await cache.prefetch($fetchGetPet, { petId: 1 })
      await visit({ staleTime: 10_000 })
      cache.prefetch($fetchGetPet, { petId: 2 }, { staleTime: 10_000 })
      await settle()
      await navigateTo('/empty/next')
      const joining = visit({ staleTime: 10_000 }, 2)
      await settle()
      await release()
      await joining
      cache.clear()
      await visit({ staleTime: 10_000 })
    })
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/2', 'GET /pets/1'])
  })

  it('reaches every mounted read at once, through its own pick and transform', async () => {
    const shown = await inBrowser(async (lab) => {
      const calls = await Promise.all(
        lab.mount(() => [
          lab.useFetchGetPet({ petId: 1 }, { transform: (pet) => pet.name.toUpperCase() }),
          lab.useAsyncDataGetPetRaw({ petId: 1 }, { pick: ['name'] }),
          lab.useFetchGetPet({ petId: 2 }, { pick: ['name'] }),
          lab.useFetchListPets({}, { paginated: 'infinite', initialPerPage: 2, pick: ['id'] }),
        ]),
      )
      const [loud, raw, other, list] = calls
      await list.pagination.value.loadMore()
      const cache = lab.useApiCache()
      cache.set(lab.$fetchGetPet, { petId: 1 }, { name: 'Set' })
      cache.update(lab.$fetchGetPet, (pet) => ({ name: `${pet.name}!` }))
      cache.update(lab.$fetchListPets, {}, (page) => ({
        ...page,
        data: page.data.filter(({ id }) => id % 2),
      }))
      const got = cache.get(lab.$fetchGetPet, { petId: 1 })
      return [loud.data.value, raw.data.value.data, other.data.value, list.data.value, got]
    })
    expect(shown).toEqual([
      'SET!',
      { name: 'Set!' },
      { name: 'Pet 2!' },
      [{ id: 1 }, { id: 3 }],
      { name: 'Set!' },
    ])
    expect(api.requests).toHaveLength(4)
  })

  it('does not get a kept reply that a write has outdated', async () => {
    const names = await inBrowser(async ({ useApiCache, $fetchGetPet, $fetchDeletePet }) => {
      const cache = useApiCache()
      const found = []
      for (const invalidate of [undefined, 'getPet', 'listPets']) {
        await cache.prefetch($fetchGetPet, { petId: 1 })
        await $fetchDeletePet({ petId: 1 }, { invalidate })
        found.push(cache.get($fetchGetPet, { petId: 1 })?.name)
      }
      return found
    })
    expect(names).toEqual([undefined, undefined, 'Pet 1'])
  })

  it('keeps the length of an infinite list through an edit and a refetch', async () => {
    const page = await open('infinite')
    const lengths = await page.run(async ({ state: { list }, ...lab }) => {
      await list.pagination.value.loadMore()
      const optimistic = (cache) => cache.update(lab.$fetchListPets, (body) => body)
      const seen = new Set()
      lab.watch(list.data, (rows) => seen.add(rows.length), { flush: 'sync' })
      await lab.$fetchDeletePet({ petId: 30 }, { optimistic })
      await lab.settle(list)
      await list.pagination.value.loadMore()
      await list.refresh()
      return [...seen]
    })
    expect(lengths).toEqual([20, 25, 10])
  })

  it('names what is wrong with a value', async () => {
    const messages = await inBrowser(async (lab) => {
      const cache = lab.useApiCache()
      const tries = [
        () => lab.$fetchGetPet({ petId: 1 }, { staleTime: -1 }),
        async () =>
          Promise.reject(
            (await lab.mount(() => lab.useFetchGetMe({}, { gcTime: '5m' }))).error.value,
          ),
        () => cache.prefetch(lab.$fetchDeletePet, { petId: 1 }),
        async () => cache.get('getPet'),
      ]
      return Promise.all(tries.map((run) => run().catch(({ message }) => message)))
    })
    expect(messages).toEqual([
      'staleTime of getPet is -1. Use 0 or more milliseconds.',
      'gcTime of getMe is "5m". Use 0 or more milliseconds.',
      'deletePet is a DELETE, and cache.prefetch is only for reads. Name a GET.',
      "cache.get takes an operation's $fetch function first, such as $fetchGetPet.",
    ])
    expect(api.requests).toEqual([])
  })
})

it('takes defaults by glob: later entries win, the call wins over all, and a write is not cached', async () => {
  api.answer = ({ method }) =>
    method === 'GET' && api.requests.length < 3 ? reply(503, {}) : { note: {} }
  await inBrowser(
    async ({ mount, useFetchGetNote, useNotesConnector, $fetchGetNote, $fetchEditNote }) => {
      await mount(() => useFetchGetNote({ id: 1 }))
      await mount(() => useNotesConnector()).get.load(1)
      await $fetchGetNote({ id: 1, headers: { 'x-first': 'own' } }, { staleTime: 0 })
      await $fetchEditNote({ id: 1 })
    },
  )
  expect(
    api.requests.map(
      ({ method, headers }) => `${method} ${headers['x-first']} ${headers['x-second']}`,
    ),
  ).toEqual([...Array(3).fill('GET all one'), 'GET own one', 'PATCH all all'])
})
