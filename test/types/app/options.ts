import { expectTypeOf } from 'vitest'
import type { Pet } from '#openapi'

const one = { petId: 1 }

const { data, refresh } = useFetchGetPet(one, {
  onError: () => refresh(),
  onFinish: () => refresh(),
})
expectTypeOf(data.value).toEqualTypeOf<Pet | undefined>()
const list = await useFetchListPets({}, { onSuccess: () => list.refresh() })

interface Tracing {
  'X-Trace': string
}
const tracing: Tracing = { 'X-Trace': 'on' }
useFetchListPets({ headers: tracing }, { headers: tracing })
$fetchListPets({ status: null, query: { page: ref<number | null>(null) } })
// @ts-expect-error a required value cannot be null
$fetchListOrders({ shop: 'north', query: { page: null } })

useFetchGetPet(one, { timeout: ref(100), cache: ref('no-store' as const), params: { a: ref(1) } })
useFetchGetPet(one, { onRequest: ({ params }) => ({ params: { ...params, a: 1 } }) })
// @ts-expect-error this is ofetch's form
useFetchGetPet(one, { onRequest: ({ options }) => options })
