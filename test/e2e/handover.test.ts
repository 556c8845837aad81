import { describe, expect, it } from 'vitest'
import { petstore, startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()

it('ends a write whose callback waits for refreshNuxtData', async () => {
  const seen = await inBrowser(
    async ({ mount, useFetchAddPet, useFetchGetPet, refreshNuxtData }) => {
      await mount(() => useFetchGetPet({ petId: 1 }))
      const options = { immediate: false, onSuccess: () => refreshNuxtData() }
      const write = mount(() => useFetchAddPet({ body: { name: 'Rex' } }, options))
      await write.execute()
      return [write.status.value, write.data.value.name]
    },
  )
  expect([seen, api.lines]).toEqual([
    ['success', 'Rex'],
    ['GET /pets/1', 'POST /pets', 'GET /pets/1'],
  ])
})

it('shows a browser-only read as pending once it has mounted', async () => {
  const { promise, resolve } = Promise.withResolvers()
  api.answer = (request) => promise.then(() => petstore(request))
  const page = await open('browser-only-status')
  expect([page.rendered, await page.shown()]).toEqual(['idle', 'pending'])
  resolve()
  await expect.poll(page.shown).toBe('success')
})

it.each(['', '?key=pet'])(
  'hydrates a set-up that loads twice with its last result %s',
  async (query) => {
    const page = await open(`second-load${query}`)
    expect([page.rendered, await page.shown(), page.problems]).toEqual([2, 2, []])
    expect(api.requests).toHaveLength(2)
  },
)

describe('when the next page has the same key', () => {
  it("the last page's refresh changes nothing", async () => {
    const id = await inBrowser(async (lab) => {
      const read = (petId) => lab.mount(() => lab.useFetchGetPet({ petId }, { key: 'pet' }))
      const [last, leave] = [await read(1), lab.unmount]
      const next = await read(2)
      leave()
      await last.refresh()
      return next.data.value.id
    })
    expect([id, api.lines]).toEqual([2, ['GET /pets/1', 'GET /pets/2']])
  })

  it("a disabled read does not keep the last page's record", async () => {
    const seen = await inBrowser(async (lab) => {
      const read = (petId) =>
        lab.mount(() => lab.useFetchGetPet({ petId }, { key: 'pet', enabled: !!petId }))
      await read(1)
      const leave = lab.unmount
      const next = read(0)
      leave()
      return [next.data.value, next.status.value]
    })
    expect(seen).toEqual([undefined, 'idle'])
  })

  it.each([1, 404])('a lazy read starts without the answer for pet %i', async (lastId) => {
    const page = await open('empty')
    const seen = await page.evaluate(async (lastId) => {
      const lab = window.useNuxtApp().$lab
      await lab.mount(() => lab.useFetchGetPet({ petId: lastId }, { key: 'pet' }))
      return lab.mount(() => {
        const { data, error } = lab.useFetchGetPet({ petId: 2 }, { key: 'pet', lazy: true })
        return [data.value, error.value]
      })
    }, lastId)
    expect(seen).toEqual([undefined, undefined])
  })

  it('a page that comes back from KeepAlive gets its own record again', async () => {
    const ids = await inBrowser(async ({ h, KeepAlive, ref, render, settle, useFetchGetPet }) => {
      const [shown, calls, ids] = [ref(1), {}, []]
      const Page = {
        props: ['petId'],
        setup: ({ petId }) => (
          (calls[petId] = useFetchGetPet({ petId }, { key: 'pet' })),
          () => null
        ),
      }
      const pages = h(() => h(KeepAlive, () => h(Page, { petId: shown.value, key: shown.value })))
      pages.appContext = window.useNuxtApp().vueApp._context
      render(pages, document.createElement('div'))
      for (const id of [1, 2, 1]) {
        shown.value = id
        await settle(calls[1])
        ids.push(calls[id].data.value.id)
      }
      return ids
    })
    expect(ids).toEqual([1, 2, 1])
  })

  it("a plain call's write is not sent again", async () => {
    const page = await open('empty')
    await page.evaluate(async (url) => {
      const lab = window.useNuxtApp().$lab
      await lab.mount(() =>
        lab.useAsyncData('pet', () => lab.createFetch()(`${url}/pets`, { method: 'POST' })),
      )
      const read = await lab.mount(() => lab.useFetchGetPet({ petId: 2 }, { key: 'pet' }))
      await read.refresh()
    }, api.url)
    expect(api.lines).toEqual(['POST /pets', 'GET /pets/2', 'GET /pets/2'])
  })
})
