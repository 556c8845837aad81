import { describe, expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()
const elsewhere = await startApi(() => 'Moved')

describe('a key', () => {
  it('gives useNuxtData the data, takes its writes, and is cleared by clearNuxtData', async () => {
    const seen = await inBrowser(async ({ mount, useFetchGetPet, useNuxtData, clearNuxtData }) => {
      const key = 'useFetchGetPet-/pets/1'
      const [first, second] = await Promise.all(
        mount(() => [1, 1].map((petId) => useFetchGetPet({ petId }))),
      )
      const shared = useNuxtData(key).data
      const seen = [shared.value.name]
      shared.value = { name: 'By key' }
      seen.push(first.data.value.name)
      first.data.value = { name: 'By hand' }
      seen.push(second.data.value.name, shared.value.name)
      clearNuxtData(key)
      return [...seen, second.status.value, second.data.value, shared.value]
    })
    expect(seen).toEqual(['Pet 1', 'By key', 'By hand', 'By hand', 'idle', undefined, undefined])
  })

  it('reloads its reads together, with one request and one round of global callbacks', async () => {
    const log = await inBrowser(async ({ mount, provided, useFetchGetPet }) => {
      const log = []
      const note = (name) => () => void log.push(name)
      const [first, second] = await Promise.all(
        mount(() =>
          ['a', 'b'].map((name) => useFetchGetPet({ petId: 1 }, { onSuccess: note(name) })),
        ),
      )
      log.length = 0
      provided.rules = {
        onRequest: note('request'),
        onSuccess: note('rule'),
        onFinish: note('finish'),
      }
      const refreshed = first.refresh()
      log.push(second.status.value)
      await refreshed
      return log
    })
    expect(log.toSorted()).toEqual(['a', 'b', 'finish', 'pending', 'request', 'rule'])
    expect(api.requests).toHaveLength(2)
  })

  it('does not hand getCachedData the answer to other header params', async () => {
    api.answer = ({ headers }) => headers['x-shop']
    const shown = await inBrowser(async ({ mount, settle, ref, useFetchListPets }) => {
      const shop = ref('north')
      const getCachedData = (key, app) => app.payload.data[key]
      const call = await mount(() =>
        useFetchListPets({ headers: { 'X-Shop': shop } }, { getCachedData }),
      )
      shop.value = 'south'
      await settle(call)
      return call.data.value
    })
    expect(shown).toBe('south')
  })

  it('leaves the payload some time after its reads have', async () => {
    const count = await inBrowser(async (lab) => {
      for (let page = 0; page < 200; page++) {
        lab.mount(() => lab.useFetchListPets({ page }))
        lab.unmount()
      }
      return Object.keys(window.useNuxtApp().payload.data).length
    })
    expect([count, api.requests]).toEqual([50, []])
  })
})

describe('a shared request', () => {
  it('goes on when one of its readers leaves, and ends for the rules once', async () => {
    api.hold()
    const result = await inBrowser(async (lab) => {
      const ends = []
      lab.provided.rules = { onFinish: ({ aborted }) => void ends.push(aborted) }
      lab.mount(() => lab.useFetchGetPet({ petId: 1 }))
      const leave = lab.unmount
      const staying = lab.mount(() => lab.useFetchGetPet({ petId: 1 }, { pick: ['id'] }))
      await lab.settle()
      leave()
      await lab.settle()
      await lab.release()
      return [(await staying).data.value, ends]
    })
    expect([result, api.requests.length]).toEqual([[{ id: 1 }, [false]], 1])
  })

  it('is not taken by a read with other global headers, or by one after a write', async () => {
    await inBrowser(async ({ mount, provided, useFetchGetPet, $fetchDeletePet }) => {
      const read = () => mount(() => useFetchGetPet({ petId: 1 }))
      await read()
      await read()
      provided.headers = () => ({ 'x-user': 'bob' })
      await read()
      await $fetchDeletePet({ petId: 2 })
      await read()
    })
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/1', 'DELETE /pets/2', 'GET /pets/1'])
  })

  it("may be the server's, for a read that comes later on the first page", async () => {
    const page = await open('pet')
    const name = await page.run(
      async ({ mount, useFetchGetPet }) =>
        (await mount(() => useFetchGetPet({ petId: 1 }))).data.value.name,
    )
    expect([name, api.lines]).toEqual(['Pet 1', ['GET /private/pets/1']])
  })
})

it('cancels reads but not writes when the scope changes, and starts mounted reads over', async () => {
  api.hold(({ method, path }) => method === 'POST' || path === '/me')
  const result = await inBrowser(async (lab) => {
    const call = await lab.mount(() => lab.useFetchGetPet({ petId: 1 }, { default: () => 'none' }))
    const { get } = lab.mount(() => lab.usePetsConnector())
    await get.load(2)
    const read = lab.$fetchGetMe().catch(({ name }) => name)
    const write = lab.$fetchAddPet({ body: { name: 'Kept' } })
    await lab.settle()
    lab.provided.scope.value = { tenant: 'hidden-tenant' }
    const between = [call.data.value, call.status.value, get.data.value]
    await lab.settle(call)
    await lab.release()
    const payload = JSON.stringify(window.useNuxtApp().payload.data)
    return [between, await read, (await write).name, call.data.value.id, payload.includes('hidden')]
  })
  expect(result).toEqual([['none', 'pending', null], 'AbortError', 'Kept', 1, false])
})

describe('options', () => {
  it('are read from refs, as useFetch reads them', async () => {
    api.answer = ({ query }) => (query.wait ? undefined : {})
    const status = await inBrowser(async ({ ref, $fetchGetMe }) => {
      await $fetchGetMe(
        {},
        { cache: ref('no-store'), params: { a: ref(1) }, query: { b: 2, c: null } },
      )
      return $fetchGetMe({}, { timeout: ref(50), query: { wait: 1 } }).catch(({ status }) => status)
    })
    const [first] = api.requests
    expect([status, first.url, first.headers['cache-control']]).toEqual([
      504,
      '/me?a=1&b=2',
      'no-cache',
    ])
  })

  it("give onRequest the query as params, and explain ofetch's form", async () => {
    const message = await inBrowser(async ({ $fetchListPets }) => {
      await $fetchListPets(
        { status: 'sold' },
        { onRequest: ({ params }) => ({ query: { was: params.status } }) },
      )
      return $fetchListPets({}, { onRequest: ({ options }) => options }).catch(
        ({ message }) => message,
      )
    })
    expect(api.lines).toEqual(['GET /pets?status=sold&was=sold'])
    expect(message).toContain('onRequest: () => ({ headers:')
  })

  it('explain a useApiHeaders that needs a component, in a click', async () => {
    const message = await inBrowser(({ provided, $fetchGetMe }) => {
      provided.duringSetUp = () => {
        throw new SyntaxError('26')
      }
      return $fetchGetMe().catch(({ message }) => message)
    })
    expect(message).toMatch(/outside a component.*useNuxtApp\(\)\.\$i18n/)
  })
})

describe('Retry-After', () => {
  const busy = (value) => () =>
    api.requests.length > 1 ? 'Done' : reply(429, {}, { 'retry-after': value })

  it('is waited for', async () => {
    api.answer = busy('2')
    const page = await open('empty')
    await page.clock.install()
    await page.clock.pauseAt(Date.now() + 60_000)
    const result = page.run(({ $fetchGetMe }) => $fetchGetMe())
    await expect.poll(() => api.requests.length).toBe(1)
    await page.settle()
    await page.clock.runFor(1900)
    await page.settle()
    expect(api.requests).toHaveLength(1)
    await page.clock.resume()
    expect(await result).toBe('Done')
  })

  it('is read as GMT in the asctime form', async () => {
    const [day, date, month, year, time] = new Date(Date.now() + 3_600_000)
      .toUTCString()
      .split(/,? /)
    api.answer = busy(`${day} ${month} ${date.replace(/^0/, ' ')} ${time} ${year}`)
    // In Tokyo's time that date has passed, and the call would be repeated.
    const page = await open('empty', { timezoneId: 'Asia/Tokyo' })
    const status = await page.run(({ $fetchGetMe }) => $fetchGetMe().catch(({ status }) => status))
    expect([status, api.requests.length]).toEqual([429, 1])
  })

  it.each([
    ['a 503', () => reply(503, {})],
    ['a 502', () => reply(502, {}, { 'retry-after': 'soon' })],
  ])('does not delay the retry after %s that asks for no wait', async (_, fail) => {
    const answers = [() => reply(429, {}, { 'retry-after': '7' }), fail, () => 'Done']
    api.answer = () => answers[api.requests.length - 1]()
    const page = await open('empty')
    const outcome = await page.run(async ({ $fetchGetMe }) => {
      const waits = []
      const { setTimeout } = window
      window.setTimeout = (run, ms) => setTimeout(run, ms === 7000 ? waits.push(ms) : ms)
      return [await $fetchGetMe({}, { retry: 2 }), waits]
    })
    expect(outcome).toEqual(['Done', [7000]])
  })

  it.each([
    ['120', undefined],
    ['2', 1500],
    [new Date(Date.now() + 3_600_000).toUTCString(), undefined],
  ])('fails the call at once if %s is past the cap or a timeout of %s', async (value, timeout) => {
    api.answer = busy(value)
    const page = await open('empty')
    const status = await page.evaluate(
      (timeout) =>
        window
          .useNuxtApp()
          .$lab.$fetchGetMe({}, { timeout })
          .catch(({ status }) => status),
      timeout,
    )
    expect([status, api.requests.length]).toEqual([429, 1])
  })
})

describe('a redirect', () => {
  const moved = () => new Response(null, { status: 302, headers: { location: elsewhere.url } })

  it('to another origin is followed without credentials in server rendering', async () => {
    api.answer = moved
    expect((await open('redirected')).rendered).toBe('Moved')
    expect(api.last.headers['x-api-key']).toBe('hidden-key')
    expect(JSON.stringify([elsewhere.last.url, elsewhere.last.headers])).not.toContain('hidden')
  })

  it("is the same error on server and browser with redirect: 'manual'", async () => {
    api.answer = moved
    const page = await open('redirected?redirect=manual')
    expect(page.rendered).toEqual([
      302,
      "getVault was redirected, and its option redirect is 'manual'.",
    ])
    await page.run(({ state }) => state.vault.refresh())
    expect([await page.shown(), api.requests.length, elsewhere.requests]).toEqual([
      page.rendered,
      2,
      [],
    ])
  })
})
