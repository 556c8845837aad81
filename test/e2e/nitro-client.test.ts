import { expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { petstore } from '../support/lab.ts'
import { serveBuild } from '../support/nuxt.ts'
import { fixture } from '../support/paths.ts'

const api = await startApi(petstore)
const app = await serveBuild(fixture('app'), {
  NUXT_API_BASE_URL: `${api.url}/private`,
  NUXT_API_SECRET: 'first',
  NUXT_V2_API_BASE_URL: `${api.url}/v2`,
  NUXT_V2_API_SECRET: 'second',
})

it("binds useOpenApi to each API's private base URL and secret, without the visitor's cookies", async () => {
  expect(
    await (await fetch(`${app.url}/nitro/pet`, { headers: { cookie: 'a=1' } })).json(),
  ).toEqual([200, 'Pet 1', 200])
  expect(
    api.requests.map(({ url, headers }) => [url, headers.authorization, headers.cookie]),
  ).toEqual([
    ['/private/pets/1', 'Bearer first', undefined],
    ['/v2/animals/a', 'Bearer second', undefined],
  ])
})
