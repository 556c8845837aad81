import { describe, expect, it } from 'vitest'
import { pet, startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()

describe('in server rendering', () => {
  it('a reply with a key named __proto__ renders and hydrates', async () => {
    const body = '{"id":1,"__proto__":{"a":1},"b":{"\\u005f_proto__":2}}'
    api.answer = () => new Response(body, { headers: { 'content-type': 'application/json' } })
    const page = await open('pet')
    expect([page.rendered, await page.shown()]).toEqual(Array(2).fill([{ id: 1, b: {} }]))
    expect([api.requests.length, page.problems]).toEqual([1, []])
  })

  it.each(['transform', 'onRequest', 'parseResponse'])(
    'what %s throws is masked, as for useFetch',
    async (option) => {
      const page = await open(`throwing?option=${option}`)
      const [ours, plain] = page.rendered
      expect([ours, await page.shown()]).toEqual([plain, page.rendered])
      expect(page.html).not.toContain('private message')
    },
  )

  it('calls with one key have one state', async () => {
    const page = await open('one-key')
    expect(page.rendered).toEqual([
      ['Pet 1', 'success'],
      ['Pet 1', 'pending'],
      ['Assigned', 'success'],
    ])
  })

  it('an error is known to Nuxt, and clearNuxtData clears it', async () => {
    const page = await open('error')
    const seen = await page.run(({ state: { pet }, clearNuxtData }) => {
      const known = () => Object.values(window.useNuxtApp().payload._errors).filter(Boolean)
      const before = known().map(({ status }) => status)
      clearNuxtData('useFetchGetPet-/pets/404')
      return [before, known(), pet.error.value, pet.status.value]
    })
    expect(seen).toEqual([[404], [], undefined, 'idle'])
  })

  it('equal reads put their data into the page once', async () => {
    const page = await open('rows')
    expect([page.html.match(/"tags"/g).length, api.requests.length]).toEqual([1, 1])
    expect([await page.shown(), page.problems]).toEqual([50, []])
  })
})

it('refresh ignores a record, and execute takes only the names that the operation has', async () => {
  await inBrowser(async ({ mount, useFetchGetPet }) => {
    const call = await mount(() => useFetchGetPet({ petId: 1 }))
    const saved = { petId: 9, name: 'Rex', body: 'Text', signal: 'strong' }
    await call.refresh(saved)
    await call.execute(saved)
  })
  expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/1', 'GET /pets/9'])
})

it('refreshNuxtData uses the present params of a read with watch: false', async () => {
  await inBrowser(async ({ mount, ref, useFetchGetPet, refreshNuxtData }) => {
    const petId = ref(1)
    await mount(() => useFetchGetPet({ petId }, { watch: false }))
    for (const key of [undefined, 'useFetchGetPet-/pets/2']) {
      petId.value++
      await refreshNuxtData(key)
    }
  })
  expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/2', 'GET /pets/3'])
})

describe('a given key', () => {
  it("refreshes with its caller's params, and for refreshNuxtData with the newest call's", async () => {
    const ids = await inBrowser(async (lab) => {
      const read = (petId) => lab.mount(() => lab.useFetchGetPet({ petId }, { key: 'pet' }))
      const [first, second] = [await read(1), await read(2)]
      const ids = []
      for (const step of [first.refresh, second.refresh, first.refresh, lab.refreshNuxtData]) {
        await step()
        ids.push(first.data.value.id)
      }
      lab.unmount()
      await lab.refreshNuxtData('pet')
      return [...ids, first.data.value.id]
    })
    expect(ids).toEqual([1, 2, 1, 2, 1])
  })

  it('keeps its data while useNuxtData has it, and for no longer', async () => {
    const seen = await inBrowser(async (lab) => {
      await lab.mount(() => lab.useFetchGetPet({ petId: 1 }, { key: 'pet' }))
      const leave = lab.unmount
      const { data } = lab.mount(() => lab.useNuxtData('pet'))
      const seen = []
      for (const unmount of [leave, lab.unmount]) {
        unmount()
        await lab.nextTick()
        seen.push(data.value)
      }
      return seen
    })
    expect(seen).toEqual([pet(1), undefined])
  })

  it('may be a getter, and the key that it leaves keeps its other call', async () => {
    const ids = await inBrowser(async (lab) => {
      const petId = lab.ref(1)
      const moving = await lab.mount(() =>
        lab.useFetchGetPet({ petId }, {}, () => `pet-${petId.value}`),
      )
      const staying = await lab.mount(() => lab.useFetchGetPet({ petId: 1 }, {}, 'pet-1'))
      petId.value = 2
      await lab.settle(moving)
      await lab.refreshNuxtData('pet-1')
      await staying.refresh()
      return [moving, staying, lab.useNuxtData('pet-2')].map(({ data }) => data.value.id)
    })
    expect(ids).toEqual([2, 1, 2])
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/2', 'GET /pets/1', 'GET /pets/1'])
  })

  it('is cleared for the next user, also where only useNuxtData has it', async () => {
    const left = await inBrowser(async (lab) => {
      await lab.mount(() => lab.useFetchGetMe({}, { key: 'me' }))
      const leave = lab.unmount
      const { data } = lab.mount(() => lab.useNuxtData('me'))
      leave()
      lab.provided.scope.value = 'other'
      return data.value
    })
    expect(left).toBeUndefined()
  })
})

it('sends through the option $fetch, with the hooks that it was made with', async () => {
  const seen = await inBrowser(async ({ mount, useFetchGetPet }) => {
    const seen = []
    const $fetch = window.useNuxtApp().$lab.createFetch({
      headers: { 'x-own': 'yes' },
      onResponse: ({ response }) => void seen.push(response._data.name),
    })
    const own = await mount(() => useFetchGetPet({ petId: 1 }, { $fetch }))
    const stub = await mount(() => useFetchGetPet({ petId: 1 }, { $fetch: async () => 'Stub' }))
    return [...seen, own.data.value.id, stub.data.value]
  })
  expect([seen, api.last.headers['x-own']]).toEqual([['Pet 1', 1, 'Stub'], 'yes'])
})

describe('our own code', () => {
  it('sends requests in the order of their calls, whatever options they have', async () => {
    const sent = await inBrowser(async (lab) => {
      const { fetch } = window
      const sent = []
      window.fetch = (url, init) => (sent.push(Number(url.at(-1))), fetch(url, init))
      lab.provided.rules = [{ patterns: ['/pets/1'], onRequest: async () => {} }]
      const options = [
        { optimistic: (cache) => cache.update(lab.$fetchGetPet, (pet) => pet) },
        { onRequest: () => {}, invalidate: '{get,list}Pets' },
        { onDownloadProgress: () => {} },
        {},
      ]
      await Promise.all(options.map((each, at) => lab.$fetchDeletePet({ petId: at + 1 }, each)))
      return sent
    })
    expect(sent).toEqual([1, 2, 3, 4])
  })

  it("lets a request pass one that the app's hook holds back", async () => {
    await inBrowser(({ $fetchDeletePet }) =>
      $fetchDeletePet({ petId: 1 }, { onRequest: () => $fetchDeletePet({ petId: 2 }) }),
    )
    expect(api.lines).toEqual(['DELETE /pets/2', 'DELETE /pets/1'])
  })

  it('needs no script after the page has loaded, and a write does without the one for a rare glob', async () => {
    const page = await open('empty')
    await page.route('**/*.js', (route) => route.fulfill({ status: 404 }))
    const names = await page.run(async (lab) => {
      lab.provided.rules = [{ patterns: ['/pets/**'], onSuccess: () => {} }]
      const options = { staleTime: 1000, paginated: true, onDownloadProgress: () => {} }
      const list = await lab.mount(() => lab.useFetchListPets({}, options))
      await list.pagination.value.nextPage()
      const add = (invalidate) => lab.$fetchAddPet({ body: { name: 'Rex' } }, { invalidate })
      return [(await add('list*')).name, (await add('{find,list}Pets')).name]
    })
    expect(names).toEqual(['Rex', 'Rex'])
    expect(api.requests.map(({ method }) => method).join()).toBe('GET,GET,POST,GET,POST,GET')
  })
})
