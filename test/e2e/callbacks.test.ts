import { describe, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()

describe('global headers', () => {
  it('are layered by case-insensitive name, and undefined removes one', async () => {
    await inBrowser(({ provided, $fetchListPets }) => {
      const from = (first, layer) =>
        Object.fromEntries(
          [1, 2, 3, 4, 5, 6].slice(first - 1).map((n) => [`${first % 2 ? 'X' : 'x'}-${n}`, layer]),
        )
      provided.appHeaders = async () => ({ ...from(1, 'composable'), 'X-Gone': 'composable' })
      provided.headers = async () => from(2, 'plugin')
      provided.rules = { onRequest: () => ({ headers: from(5, 'rule') }) }
      return $fetchListPets(
        { headers: from(3, 'params') },
        {
          headers: { ...from(4, 'options'), 'x-gone': undefined },
          onRequest: () => ({ headers: from(6, 'local') }),
        },
      )
    })
    expect([1, 2, 3, 4, 5, 6, 'gone'].map((n) => api.last.headers[`x-${n}`])).toEqual([
      'composable',
      'plugin',
      'params',
      'options',
      'rule',
      'local',
      undefined,
    ])
  })

  it('are asked for before every request, by a useApiHeaders that ran in set-up', async () => {
    const contexts = await inBrowser(async ({ provided, mount, useFetchGetPet }) => {
      const contexts = []
      provided.appHeaders = (context) => ({ 'x-count': contexts.push(context) })
      await (await mount(() => useFetchGetPet({ petId: 1 }))).refresh()
      return contexts
    })
    expect(contexts[1]).toEqual({
      api: 'default',
      operationId: 'getPet',
      method: 'GET',
      url: '/pets/1',
      inSetup: true,
    })
    expect(api.requests.map(({ headers }) => headers['x-count'])).toEqual(['1', '2'])
  })

  it('stop the request when a provider throws', async () => {
    const message = await inBrowser(async ({ provided, mount, useFetchGetPet }) => {
      provided.headers = () => Promise.reject(new Error('No token'))
      return (await mount(() => useFetchGetPet({ petId: 1 }))).error.value.message
    })
    expect([message, api.requests]).toEqual(['No token', []])
  })
})

describe('onRequest', () => {
  it('receives the request, and merges in what it returns', async () => {
    const context = await inBrowser(async ({ $fetchUpdatePet }) => {
      let seen
      await $fetchUpdatePet(
        { petId: 1, body: { name: 'Rex' }, query: { a: 1 }, headers: { 'X-Kept': 'yes' } },
        {
          onRequest: (context) => (
            (seen = JSON.stringify(context)),
            { params: { b: 2 }, headers: { 'X-New': 'yes' }, body: { name: 'Max' } }
          ),
        },
      )
      return JSON.parse(seen)
    })
    expect(context).toEqual({
      api: 'default',
      operationId: 'updatePet',
      method: 'PUT',
      url: '/pets/1',
      headers: { 'X-Kept': 'yes' },
      query: { a: 1 },
      body: { name: 'Rex' },
    })
    expect(api.last).toMatchObject({
      url: '/pets/1?a=1&b=2',
      text: '{"name":"Max"}',
      headers: { 'x-kept': 'yes', 'x-new': 'yes' },
    })
  })

  it('removes what a copy leaves out', async () => {
    await inBrowser(({ provided, $fetchListPets }) => {
      provided.headers = () => ({ 'X-API-Key': 'k', 'X-Kept': 'yes' })
      return $fetchListPets(
        { status: 'sold', a: 1 },
        {
          onRequest: ({ headers: { 'X-API-Key': _, ...headers }, query: { a: _a, ...query } }) => ({
            headers,
            query,
          }),
        },
      )
    })
    expect([api.last.url, api.last.headers['x-api-key'], api.last.headers['x-kept']]).toEqual([
      '/pets?status=sold',
      undefined,
      'yes',
    ])
  })

  it('stops the request when it throws, and is still followed by onFinish', async () => {
    const log = await inBrowser(async ({ $fetchListPets }) => {
      const log = []
      await $fetchListPets(
        {},
        {
          onRequest: () => Promise.reject(new Error('Not now')),
          onFinish: ({ success }) => log.push(success),
        },
      ).catch(({ message }) => log.push(message))
      return log
    })
    expect([log, api.requests]).toEqual([[false, 'Not now'], []])
  })
})

describe('later stages', () => {
  it('are awaited, run once for a retried request, and see the shaped data and the response', async () => {
    api.answer = () =>
      api.requests.length < 3
        ? reply(503, {})
        : reply(200, { id: 1, name: 'Rex' }, { sunset: 'soon' })
    const log = await inBrowser(async ({ $fetchGetPet, turn }) => {
      const log = []
      await $fetchGetPet(
        { petId: 1 },
        {
          retry: 2,
          pick: ['name'],
          onRequest: () => void log.push('request'),
          onSuccess: async (data, { response }) => (
            await turn(),
            log.push([data, response.headers.get('sunset')])
          ),
          onError: () => log.push('error'),
          onFinish: ({ success, data, aborted, operationId }) =>
            log.push([success, data, aborted, operationId]),
        },
      )
      return log
    })
    expect(log).toEqual([
      'request',
      [{ name: 'Rex' }, 'soon'],
      [true, { name: 'Rex' }, false, 'getPet'],
    ])
    expect(api.requests).toHaveLength(3)
  })

  it.each([0, false])('run onSuccess for the JSON %s', async (value) => {
    api.answer = () => value
    expect(
      await inBrowser(
        ({ $fetchGetMe }) => new Promise((resolve) => $fetchGetMe({}, { onSuccess: resolve })),
      ),
    ).toBe(value)
  })

  it('run onError for HTTP, network and time-out failures', async () => {
    api.answer = ({ path, res }) =>
      path.endsWith('1') ? reply(418, {}) : path.endsWith('2') ? void res.destroy() : undefined
    const statuses = await inBrowser(({ mount, useFetchGetPet }) =>
      Promise.all(
        [1, 2, 3].map(
          (petId) =>
            new Promise((resolve) =>
              mount(() =>
                useFetchGetPet(
                  { petId },
                  {
                    timeout: petId === 3 ? 100 : undefined,
                    onError: ({ status }) => resolve(status),
                  },
                ),
              ),
            ),
        ),
      ),
    )
    expect(statuses).toEqual([418, 500, 504])
  })

  it('give a cancelled request only onFinish', async () => {
    api.answer = () => undefined
    const log = await inBrowser(async ({ mount, settle, useFetchGetPet }) => {
      const log = []
      const note = (name) => () => void log.push(name)
      const call = mount(() =>
        useFetchGetPet(
          { petId: 1 },
          {
            onRequest: note('request'),
            onSuccess: note('success'),
            onError: note('error'),
            onFinish: ({ aborted }) => log.push(aborted),
          },
        ),
      )
      await settle()
      call.clear()
      await settle()
      return log
    })
    expect(log).toEqual(['request', true])
  })

  it('report a throw, and keep the result', async () => {
    const page = await open('empty')
    expect(
      await page.run(
        async ({ $fetchGetPet }) =>
          (await $fetchGetPet({ petId: 1 }, { onSuccess: () => Promise.reject(new Error('Oops')) }))
            .id,
      ),
    ).toBe(1)
    expect(page.problems).toEqual([expect.stringMatching(/onSuccess of getPet threw.*Oops/s)])
  })
})

describe('global rules', () => {
  it('run in order when all their filters match', async () => {
    const log = await inBrowser(
      async ({ provided, $fetchGetPet, $fetchDeletePet, $fetchV2GetPet }) => {
        const log = []
        const rule = (name, filters) => ({
          ...filters,
          onRequest: ({ url }) => void log.push(`${name} ${url}`),
        })
        provided.rules = [
          rule('path', { patterns: ['/pets/*'] }),
          rule('both', { patterns: ['/**'], methods: ['delete'] }),
          rule('api', { apis: ['v2'], patterns: ['/animals/*'] }),
        ]
        await $fetchGetPet({ petId: 1 })
        await $fetchDeletePet({ petId: 2 })
        await $fetchV2GetPet({ petId: '.hidden' })
        return log
      },
    )
    expect(log).toEqual(['path /pets/1', 'path /pets/2', 'both /pets/2', 'api /animals/.hidden'])
  })

  it('suppress the local callback of one stage with false, and can be skipped', async () => {
    const logs = await inBrowser(async ({ provided, $fetchGetPet }) => {
      const logs = []
      const note = (name, result) => () => (logs.at(-1).push(name), result)
      provided.headers = () => ({ 'x-global': 'yes' })
      provided.rules = [
        { onSuccess: note('first', false), onFinish: note('rule finish') },
        { onSuccess: note('second') },
      ]
      for (const skipGlobalCallbacks of [false, ['onSuccess'], true]) {
        logs.push([])
        await $fetchGetPet(
          { petId: 1 },
          { skipGlobalCallbacks, onSuccess: note('local'), onFinish: note('local finish') },
        )
      }
      return logs
    })
    expect(logs).toEqual([
      ['first', 'second', 'rule finish', 'local finish'],
      ['local', 'rule finish', 'local finish'],
      ['local', 'local finish'],
    ])
    expect(api.last.headers['x-global']).toBe('yes')
  })
})

describe('a header provider that uses the API', () => {
  it('fails with the cause when it keeps calling itself', async () => {
    const message = await inBrowser(({ provided, $fetchGetPet, $fetchRenewToken }) => {
      provided.headers = async () => ({ 'x-token': await $fetchRenewToken() })
      return $fetchGetPet({ petId: 1 }).catch((error) => error.message)
    })
    expect([message, api.requests]).toEqual([
      'A header provider keeps calling renewToken. Return early for that operationId.',
      [],
    ])
  })

  it('can set up a call inside useApiHeaders, which gets the same headers', async () => {
    await inBrowser(async ({ provided, mount, useFetchGetPet, useFetchRenewToken }) => {
      let renew
      provided.duringSetUp = () => (renew = useFetchRenewToken({}, { immediate: false }))
      provided.appHeaders = () => ({ 'x-app': 'yes' })
      await mount(() => useFetchGetPet({ petId: 1 }))
      await renew.execute()
    })
    expect(api.requests.map(({ headers }) => headers['x-app'])).toEqual(['yes', 'yes'])
  })
})
