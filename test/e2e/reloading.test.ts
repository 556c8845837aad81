import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { petstore, startLab } from '../support/lab.ts'

const { api, open } = await startLab()

async function withReads() {
  const page = await open('empty')
  await page.run(async (lab) => {
    await Promise.all(
      lab.mount(() => [
        lab.useFetchListPets(),
        lab.useFetchListPets(),
        lab.useAsyncDataGetPet({ petId: 1 }),
        lab.useFetchGetMe(),
        lab.useFetchAddPet({ body: {} }),
      ]),
    )
    await lab.mount(() => lab.useFetchGetPet({ petId: 2 }))
    lab.unmount()
  })
  api.requests = []
  return page
}

it.each([
  ['list*', ['GET /pets']],
  ['tag:pet', ['GET /pets', 'GET /pets/1']],
  ['/me', ['GET /me']],
])(
  'refreshApiData(%j) refetches the mounted reads that match, and no write',
  async (selector, lines) => {
    const page = await withReads()
    await page.evaluate((selector) => window.useNuxtApp().$lab.refreshApiData(selector), selector)
    expect(api.lines.sort()).toEqual(lines)
  },
)

it('refetches only the reads that a write names, and only after a success', async () => {
  const page = await withReads()
  api.answer = (request) => (request.path === '/pets/404' ? reply(404, {}) : petstore(request))
  await page.run(async ({ mount, useFetchDeletePet }) => {
    for (const petId of [404, 1])
      await mount(() => useFetchDeletePet({ petId }, { invalidate: ['listPets'] }))
  })
  expect(api.lines).toEqual(['DELETE /pets/404', 'DELETE /pets/1', 'GET /pets'])
})
