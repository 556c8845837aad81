import { describe, expect, it } from 'vitest'
import { petstore, startLab } from '../support/lab.ts'

const { api, inBrowser } = await startLab()

describe('reads', () => {
  it('take refs, getters, computeds and reactive objects at any level, and refetch once per change', async () => {
    await inBrowser(async ({ mount, settle, ref, computed, reactive, useFetchListPets }) => {
      const [status, page] = [ref('sold'), ref(1)]
      const calls = mount(() => [
        useFetchListPets(() => ({ status: status.value, n: 1 })),
        useFetchListPets({ query: computed(() => ({ status: status.value, n: 2 })) }),
        useFetchListPets(reactive({ status, n: 3 })),
        useFetchListPets({ status: () => status.value, page, n: 4 }),
      ])
      await settle(...calls)
      status.value = 'available'
      page.value = 2
      await settle(...calls)
    })
    expect(api.requests.map(({ query }) => `${query.status} ${query.n}`).sort()).toEqual(
      [1, 2, 3, 4].map((n) => `available ${n}`).concat([1, 2, 3, 4].map((n) => `sold ${n}`)),
    )
  })

  it('with watch: false wait for refresh(), which uses the current values', async () => {
    const ids = await inBrowser(async ({ mount, settle, ref, useFetchGetPet }) => {
      const petId = ref(1)
      const call = await mount(() => useFetchGetPet({ petId }, { watch: false }))
      petId.value = 2
      await settle(call)
      const before = call.data.value.id
      await call.refresh()
      return [before, call.data.value.id]
    })
    expect(ids).toEqual([1, 2])
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/2'])
  })

  it('make one request for a change followed at once by refresh()', async () => {
    await inBrowser(async ({ mount, settle, ref, useFetchGetPet }) => {
      const petId = ref(1)
      const call = await mount(() => useFetchGetPet({ petId }))
      petId.value = 2
      await call.refresh()
      await settle(call)
    })
    expect(api.lines).toEqual(['GET /pets/1', 'GET /pets/2'])
  })

  it('show the current page after 1, 2, 1 and refresh(), with replies out of order', async () => {
    api.answer = (request) => ({ ...petstore(request), count: api.requests.length })
    api.hold(({ path }) => path.endsWith('2'))
    const shown = await inBrowser(async ({ mount, settle, release, ref, useFetchGetPet }) => {
      const petId = ref(1)
      const call = await mount(() => useFetchGetPet({ petId }))
      for (const id of [2, 1]) {
        petId.value = id
        await settle()
      }
      await call.refresh()
      await release()
      return call.data.value
    })
    expect(shown).toMatchObject({ id: 1, count: api.requests.length })
    expect(api.requests.length).toBeGreaterThanOrEqual(3)
  })

  it('wait for enabled, and for execute() when not immediate', async () => {
    const statuses = await inBrowser(async ({ mount, settle, ref, useFetchGetPet }) => {
      const petId = ref()
      const [gated, manual] = mount(() => [
        useFetchGetPet({ petId }, { enabled: () => !!petId.value }),
        useFetchGetPet({ petId: 9 }, { immediate: false }),
      ])
      await settle()
      const before = [gated.status.value, manual.status.value]
      petId.value = 3
      await settle(gated)
      await manual.execute({ path: { petId: 4 } })
      return [...before, gated.data.value.id, manual.data.value.id]
    })
    expect(statuses).toEqual(['idle', 'idle', 3, 4])
    expect(api.lines).toEqual(['GET /pets/3', 'GET /pets/4'])
  })

  it('follow extra watch sources and refreshNuxtData(), and clear() to the default', async () => {
    const values = await inBrowser(
      async ({ mount, settle, ref, useFetchListPets, refreshNuxtData }) => {
        const tick = ref(0)
        const call = mount(() =>
          useFetchListPets(
            {},
            { watch: [tick], transform: (pets) => pets.length, default: () => 0 },
          ),
        )
        const values = [call.data.value]
        await call
        tick.value++
        await settle(call)
        await refreshNuxtData()
        values.push(call.data.value)
        call.clear()
        return [...values, call.data.value]
      },
    )
    expect(values).toEqual([0, 2, 0])
    expect(api.requests).toHaveLength(3)
  })

  it('take their data from getCachedData', async () => {
    expect(
      await inBrowser(
        async ({ mount, useFetchGetPet }) =>
          (await mount(() => useFetchGetPet({ petId: 1 }, { getCachedData: () => 'cached' }))).data
            .value,
      ),
    ).toBe('cached')
    expect(api.requests).toEqual([])
  })
})

describe('writes', () => {
  it('are not repeated by typing in the form, or by refreshNuxtData()', async () => {
    await inBrowser(async ({ mount, settle, reactive, useFetchAddPet, refreshNuxtData }) => {
      const form = reactive({ name: 'Re' })
      const call = mount(() => useFetchAddPet({ body: form }, { immediate: false }))
      form.name = 'Rex'
      await call.execute(new SubmitEvent('submit'))
      form.name = 'Rexy'
      await refreshNuxtData()
      await settle(call)
    })
    expect(api.requests.map(({ method, url, text }) => [method, url, text])).toEqual([
      ['POST', '/pets', '{"name":"Rex"}'],
    ])
  })

  it('take overrides for one run, and make a request for every run and every call', async () => {
    await inBrowser(async ({ mount, useFetchUpdatePet }) => {
      const update = () => useFetchUpdatePet({ petId: 1, body: { name: 'Same' } })
      const [call] = await Promise.all(mount(() => [update(), update()]))
      await call.execute({ path: { petId: 2 }, body: { name: 'Other' } })
      await Promise.all([call.execute(), call.execute()])
    })
    const same = '/pets/1 {"name":"Same"}'
    expect(api.requests.map(({ url, text }) => `${url} ${text}`)).toEqual([
      same,
      same,
      '/pets/2 {"name":"Other"}',
      same,
      same,
    ])
  })

  it('repeat for the watch sources that they name', async () => {
    await inBrowser(async ({ mount, settle, ref, useFetchSearchPets }) => {
      const text = ref('a')
      const call = await mount(() => useFetchSearchPets({ body: { text } }, { watch: [text] }))
      text.value = 'b'
      await settle(call)
    })
    expect(api.requests.map(({ text }) => text)).toEqual(['{"text":"a"}', '{"text":"b"}'])
  })

  it('upload two files of one name at once, each from a ref, with a JSON part', async () => {
    api.answer = async ({ bytes, headers }) => {
      const form = await new Response(bytes, { headers }).formData()
      return [form.get('photo').name, await form.get('photo').text(), form.get('meta')]
    }
    const results = await inBrowser(async ({ mount, ref, useFetchUploadScan }) => {
      const calls = mount(() =>
        ['one', 'two'].map((text) =>
          useFetchUploadScan({
            body: { photo: ref(new File([text], 'scan.pdf')), meta: { a: 1 } },
          }),
        ),
      )
      return (await Promise.all(calls)).map(({ data }) => data.value)
    })
    expect(results).toEqual([
      ['scan.pdf', 'one', '{"a":1}'],
      ['scan.pdf', 'two', '{"a":1}'],
    ])
    expect(api.requests).toHaveLength(2)
  })
})

describe('$fetchX', () => {
  it('resolves to the data, and rejects with the error', async () => {
    expect(
      await inBrowser(async ({ $fetchGetPet }) => [
        await $fetchGetPet({ petId: 1 }, { pick: ['name'] }),
        await $fetchGetPet({ petId: 404 }).catch(({ status, data }) => [status, data]),
      ]),
    ).toEqual([{ name: 'Pet 1' }, [404, { message: 'No such pet' }]])
  })

  it("passes on ofetch's options", async () => {
    const seen = await inBrowser(async ({ $fetchGetPet }) => {
      let seen
      await $fetchGetPet(
        { petId: 1 },
        {
          baseURL: `${window.useNuxtApp().$config.public.apiBaseUrl}/other/`,
          query: { a: 'b c' },
          onResponse: ({ response }) => (seen = response._data.id),
        },
      )
      return seen
    })
    expect([seen, api.lines]).toEqual([1, ['GET /other/pets/1?a=b%20c']])
  })

  it('names the key to set when there is no base URL', async () => {
    const message = await inBrowser(({ $fetchV2GetPet }) => {
      window.useNuxtApp().$config.public.v2ApiBaseUrl = ''
      return $fetchV2GetPet({ petId: 'a' }).catch(({ message }) => message)
    })
    expect(message).toBe('getPet has no base URL. Set runtimeConfig.public.v2ApiBaseUrl.')
  })
})

it('keeps a page token in the key, and an access token out', async () => {
  const keys = await inBrowser(async ({ mount, useFetchListPets }) => {
    await mount(() => useFetchListPets({ pageToken: 'two', access_token: 'hidden' }))
    return Object.keys(window.useNuxtApp().payload.data)
  })
  expect(keys).toEqual([expect.stringMatching(/^useFetchListPets-\/pets-\{"pageToken":"two"\}~/)])
})
