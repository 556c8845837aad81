import { useInfiniteQuery, useMutation, useQuery } from '@tanstack/vue-query'
import {
  infiniteQueryOptions,
  mutationOptions,
  queryKey,
  queryOptions,
} from 'nuxt-openapi-composables/vue-query'
import { expectTypeOf } from 'vitest'
import type { GetPetError, Order, Pet } from '#openapi'

const petId = ref(1)

const pet = useQuery(queryOptions($fetchGetPet, { petId }))
expectTypeOf(pet.data.value).toEqualTypeOf<Pet | undefined>()
expectTypeOf(pet.error.value).toEqualTypeOf<GetPetError | null>()

const spread = useQuery({ ...queryOptions($fetchGetPet, () => ({ petId: 1 })), staleTime: 1 })
if (spread.error.value?.status === 404) expectTypeOf(spread.error.value.data.message).toBeString()

const name = useQuery(queryOptions($fetchGetPet, { petId }, { pick: ['name'] }))
expectTypeOf(name.data.value).toEqualTypeOf<{ name: string } | undefined>()
useQuery(queryOptions($fetchListPets))
useQuery(queryOptions($fetchGetPet, { petId: ref<number>() }, { enabled: () => false }))
// @ts-expect-error the id is a number
queryOptions($fetchGetPet, { petId: 'one' })
// @ts-expect-error the id is required
queryOptions($fetchGetPet)

const orders = useInfiniteQuery(infiniteQueryOptions($fetchListOrders, { shop: 'north' }))
expectTypeOf(orders.data.value!.pages[0]!.items).toEqualTypeOf<Order[]>()

const add = useMutation(mutationOptions($fetchAddPet))
expectTypeOf(await add.mutateAsync({ body: { name: 'Rex' } })).toEqualTypeOf<Pet>()
expectTypeOf(add.error.value?.status).not.toBeAny()
// @ts-expect-error the body is required
add.mutate({})
useMutation(mutationOptions($fetchRenewToken)).mutate()

queryKey($fetchGetPet)
queryKey($fetchGetPet, { petId: 1 })
