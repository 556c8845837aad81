import { expectTypeOf } from 'vitest'
import type { GetPetError, Order, Pet, ServerSentEvent, Tag } from '#openapi'

const one = { petId: 1 }

expectTypeOf(useFetchGetPet(one).data.value).toEqualTypeOf<Pet | undefined>()
expectTypeOf((await useAsyncDataGetPet(one)).data.value).toEqualTypeOf<Pet | undefined>()
expectTypeOf<Pet>().not.toHaveProperty('chipCode')

const picked = useFetchGetPet(one, { pick: ['id', 'category.name', 'tags.name'] }).data.value!
expectTypeOf(picked).toEqualTypeOf<{
  id: number
  category?: { name: string }
  tags?: { name: string }[]
}>()
expectTypeOf(await $fetchListPets({}, { pick: ['name'] })).toEqualTypeOf<{ name: string }[]>()
// @ts-expect-error no such path
useFetchGetPet(one, { pick: ['category.colour'] })
// @ts-expect-error pick runs first
useFetchGetPet(one, { pick: ['id'], transform: (pet) => pet.name })

expectTypeOf(
  useFetchGetPet(one, { pick: ['name'], transform: async (pet) => pet.name }).data.value,
).toEqualTypeOf<string | undefined>()
expectTypeOf(
  useFetchListPets({}, { transform: (pets) => pets.length, default: () => 0 }).data,
).toEqualTypeOf<Ref<number>>()
expectTypeOf(useFetchListPets({}, { default: () => [] }).data.value).toEqualTypeOf<Pet[]>()
expectTypeOf(useFetchGetPet(one, { default: () => null }).data.value).toEqualTypeOf<Pet | null>()
useFetchGetPet(one, {
  transform: (pet) => pet.name,
  onSuccess: (name) => expectTypeOf(name).toEqualTypeOf<string>(),
})

const raw = useAsyncDataGetPetRaw(one, { transform: (pet) => pet.id }).data.value!
expectTypeOf([raw.data, raw.headers, raw.status] as const).toEqualTypeOf<
  readonly [number, Headers, number]
>()

const error = useFetchGetPet(one).error.value
expectTypeOf(error).toEqualTypeOf<GetPetError | undefined>()
if (error?.status === 404) expectTypeOf(error.data).toEqualTypeOf<{ message: string }>()
if (error?.status === 500) expectTypeOf(error.data).toBeUnknown()

const paged = useFetchListOrders({ shop: 'north' }, { paginated: true })
expectTypeOf(paged.data.value).toEqualTypeOf<Order[] | undefined>()
expectTypeOf(paged.pagination.value).not.toHaveProperty('loadMore')
expectTypeOf(
  useAsyncDataListPetsRaw({}, { paginated: 'infinite' }).pagination.value.loadMore,
).toBeFunction()
expectTypeOf(useFetchListPets()).not.toHaveProperty('pagination')
// @ts-expect-error without pagination, the page is required
useFetchListOrders({ shop: 'north' })
// @ts-expect-error the path value is still required
useFetchListOrders({}, { paginated: true })

expectTypeOf(await $fetchReadLines()).toEqualTypeOf<AsyncIterable<Tag>>()
expectTypeOf(useStreamWatchEvents().items.value).toEqualTypeOf<ServerSentEvent<Tag>[]>()
