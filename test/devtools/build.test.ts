import { expect, it, onTestFinished } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { startApi } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { CHECKS, DEVTOOLS, RECORD_MODULES, searchBuild } from '../support/bundles.ts'
import { driftApp, drifted, MISO, readArrivals, REX } from '../support/drift.ts'
import { writeTree } from '../support/files.ts'
import { OUTPUT_SERVER } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const api = await startApi(drifted)

it("fails a call in production with validate: 'error'", async () => {
  const openapi = { validate: 'error', dates: true, defaults: { addPet: { validate: false } } }
  const dir = writeTree(driftApp({ openapi }), RECORD_MODULES)
  await runOrThrow(nuxt('build'), dir)
  const { url, stop } = await serve(OUTPUT_SERVER, dir, { NUXT_PUBLIC_API_BASE_URL: api.url })
  onTestFinished(stop)
  const { modules, files } = searchBuild(dir)
  expect([modules(CHECKS), files(/refuseDepartures/)]).not.toContainEqual([])
  expect([...modules(DEVTOOLS), ...files(/_openapi|onlyInInventory/)]).toEqual([])

  const page = await visit(`${url}/2`)
  expect(page.html).not.toMatch(/Miso|adopted/)
  expect(await page.innerText('#issues')).toBe('502 status,bornAt,tags.0.label')
  expect([page.problems, api.lines]).toEqual([[], ['GET /pets/2']])

  const paged = async (number) => (await fetch(`${url}/paged?page=${number}`)).text()
  expect(await paged(1)).toContain('Rex')
  expect(await paged(2)).toContain('items.0.status,items.0.bornAt,items.0.tags.0.label')

  const call = (name, ...args) =>
    page.evaluate(
      ([name, args]) =>
        window[name](...args).catch(({ status, issues }) => [status, issues?.length]),
      [name, args],
    )
  expect(await call('$fetchGetPet', { petId: 1 })).toMatchObject({ bornAt: new Date(REX.bornAt) })
  expect(await call('$fetchAddPet', { body: { name: 1 } })).toEqual({ id: 3, name: 1 })
  expect(await call('$fetchGetPet', { petId: 9 })).toEqual([404, undefined])
  expect(await call('$fetchGetPet', { petId: 418 })).toEqual([418, 1])
  // What an exempt call has cached does not get past a checked one.
  const cached = { staleTime: 60_000 }
  expect(await call('$fetchGetPet', { petId: 2 }, { ...cached, validate: false })).toEqual(MISO)
  expect(await call('$fetchGetPet', { petId: 2 }, cached)).toEqual([502, 3])
  expect(await page.evaluate(readArrivals)).toEqual([
    1,
    [{ path: 'name', message: 'Expected a string, but got nothing.' }],
  ])
  api.answer = () => ({ ...REX, bornAt: 1709971200 })
  expect(await call('$fetchGetPet', { petId: 1 })).toEqual([502, 1])
})
