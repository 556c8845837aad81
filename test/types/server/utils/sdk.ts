import type { H3Event } from 'h3'
import { expectTypeOf } from 'vitest'
import { createSdk, type Pet } from '#openapi/sdk'

declare const event: H3Event
const sdk = createSdk()

const found = await sdk.request('GET /pets/{petId}', { path: { petId: 1 } })
if (found.status === 200) expectTypeOf(found.data).toEqualTypeOf<Pet>()
if (found.status === 404) expectTypeOf(found.data).toEqualTypeOf<{ message: string }>()

const added = await useOpenApi(event).addPet({ body: { name: 'Rex' } })
if (added.ok) expectTypeOf(added.data).toEqualTypeOf<Pet>()
if (added.status === 422) expectTypeOf(added.data).toEqualTypeOf<{ reason: string }>()
if (added.status === 503) expectTypeOf(added.data).toEqualTypeOf<{ trace: string }>()
// @ts-expect-error not narrowed
void added.data.name

const csv = await sdk.listPets({ headers: { accept: 'text/csv' } })
if (csv.ok) expectTypeOf(csv.data).toEqualTypeOf<string>()

sdk.request('GET /pets')
useOpenApi(event, 'v2').getPet({ petId: 'a' })
// @ts-expect-error no such API
useOpenApi(event, 'v3')
// @ts-expect-error no such route
sdk.request('GET /cats')
// @ts-expect-error params are required
sdk.request('GET /pets/{petId}')
// @ts-expect-error no path value
sdk.getPet({})

createSdk({ fetch }).listPets({}, { signal: AbortSignal.timeout(1) })

const custom = createSdk({
  fetch: (url, init: RequestInit & { tries?: number }) => fetch(url, init),
})
custom.listPets({}, { tries: 2 })
// @ts-expect-error extra options are typed
custom.listPets({}, { tries: 'two' })
// @ts-expect-error the global fetch has no such option
sdk.listPets({}, { tries: 2 })
