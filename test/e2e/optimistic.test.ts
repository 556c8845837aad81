import { beforeEach, describe, expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { disableHttpCache } from '../support/browser.ts'
import { startLab } from '../support/lab.ts'

const { api, open } = await startLab()

/** Writes wait for the test, which ends each by its name, with success or a refusal. */
let pets
let waiting
beforeEach(() => {
  pets = [1, 2].map((id) => ({ id, name: `Pet ${id}` }))
  waiting = {}
  api.answer = async ({ method, path, query, text }) => {
    const id = Number(/\d+$/.exec(path)?.[0])
    const list = query.page ? { data: pets, total: pets.length } : pets
    if (method === 'GET') return id ? pets.find((pet) => pet.id === id) : list
    const body = text ? JSON.parse(text) : { name: 'deletion' }
    const succeeds = await new Promise((resolve) => (waiting[body.name ?? body.notes] = resolve))
    if (!succeeds) return reply(403, {})
    pets = pets.flatMap((pet) => (pet.id !== id ? pet : text ? { ...pet, ...body } : []))
    return body
  }
})

async function end(page, name, succeeds) {
  await expect.poll(() => waiting[name]).toBeDefined()
  waiting[name](succeeds)
  await page.settle()
}
const reads = () => api.lines.filter((line) => line.startsWith('GET')).length

describe('an optimistic write', () => {
  async function openPet() {
    const page = await open('pet')
    await disableHttpCache(page)
    await page.run((lab) => {
      lab.edit = (body) =>
        void Promise.allSettled([
          lab.$fetchUpdatePet(
            { petId: 1, body },
            {
              optimistic: (cache) =>
                cache.update(lab.$fetchGetPet, { petId: 1 }, (pet) => ({ ...pet, ...body })),
              onRequest: () => void (lab.atRequest = lab.state.pet.data.value),
            },
          ),
        ])
    })
    page.edit = (body) => page.evaluate((body) => window.useNuxtApp().$lab.edit(body), body)
    page.shows = (pet) => expect.poll(page.shown).toEqual([{ id: 1, ...pet }])
    return page
  }

  it('shows before it is sent, survives a reply, and is followed by one refetch', async () => {
    const page = await openPet()
    await page.edit({ name: 'New' })
    await expect.poll(() => page.run((lab) => lab.atRequest?.name)).toBe('New')
    await page.run(({ state }) => state.pet.refresh())
    await page.shows({ name: 'New' })
    await end(page, 'New', true)
    await page.shows({ name: 'New' })
    await expect.poll(reads).toBe(3)
    expect(page.problems).toEqual([])
  })

  it("stays off the next user's reply, but not off one with another request id", async () => {
    const page = await openPet()
    const as = (user) =>
      page.evaluate((user) => {
        const { provided, state } = window.useNuxtApp().$lab
        provided.headers = () => ({ authorization: user, 'x-request-id': Math.random() })
        return state.pet.refresh()
      }, user)
    await as('ann')
    await page.edit({ name: 'New' })
    await page.shows({ name: 'New' })
    await as('ann')
    await page.shows({ name: 'New' })
    await as('bob')
    await page.shows({ name: 'Pet 1' })
    await end(page, 'New', false)
  })

  it('is undone alone if it fails, and the reads refetch after the last write', async () => {
    const page = await openPet()
    await page.edit({ name: 'Refused' })
    await page.edit({ notes: 'Kept' })
    await page.shows({ name: 'Refused', notes: 'Kept' })
    await end(page, 'Refused', false)
    await page.shows({ name: 'Pet 1', notes: 'Kept' })
    expect(reads()).toBe(1)
    await end(page, 'Kept', true)
    await expect.poll(reads).toBe(2)
    await page.shows({ name: 'Pet 1', notes: 'Kept' })
  })

  it('is not sent if its edit throws', async () => {
    const page = await open('pet')
    const message = await page.run((lab) => {
      const optimistic = (cache) => cache.update(lab.$fetchGetPet, (pet) => pet.owner.name)
      return lab.$fetchDeletePet({ petId: 1 }, { optimistic }).catch(({ message }) => message)
    })
    expect([message, api.requests.length]).toEqual([expect.stringContaining('undefined'), 1])
    expect(await page.shown()).toEqual([pets[0]])
  })
})

it('lets a connector change its rows at once, and back if the API refuses', async () => {
  const page = await open('empty')
  await page.run(async (lab) => {
    lab.pets = await lab.mount(() => lab.usePetsConnector({ optimistic: true }))
    const { get, update, del } = lab.pets
    await get.load(1)
    update.execute(1, { name: 'New' })
    del.execute(2)
  })
  const shows = (...names) =>
    expect
      .poll(() =>
        page.run(({ pets }) =>
          [pets.get.data.value, ...pets.getAll.items.value].map(({ name }) => name),
        ),
      )
      .toEqual(names)
  await shows('New', 'New')
  await end(page, 'deletion', false)
  await shows('New', 'New', 'Pet 2')
  expect(reads()).toBe(2)
  await end(page, 'New', true)
  await expect.poll(reads).toBe(4)
  await shows('New', 'New', 'Pet 2')
})
