import { expectTypeOf } from 'vitest'
import type { Pet } from '#openapi'

const one = { petId: 1 }
const pet: Pet = { id: 1, name: 'Rex' }
const cache = useApiCache()

useFetchGetPet(one, { staleTime: 1, gcTime: 1, refetchOnFocus: true, refetchOnReconnect: true })
useFetchGetPet(one, {
  transform: (pet) => pet.name,
  refetchInterval: (name) => (expectTypeOf(name).toEqualTypeOf<string | undefined>(), false),
})
useFetchSearchPets({}, { paginated: true, staleTime: 1 })
$fetchGetPet(one, { staleTime: 1 })
// @ts-expect-error a write is not cached
$fetchDeletePet(one, { staleTime: 1 })
// @ts-expect-error a write is not cached
useFetchDeletePet(one, { staleTime: 1 })
// @ts-expect-error it is a number of ms
useFetchGetPet(one, { staleTime: '1s' })

await cache.prefetch($fetchGetPet, one, { staleTime: 1 })
await cache.prefetch($fetchListPets)
// @ts-expect-error a write cannot be prefetched
await cache.prefetch($fetchDeletePet, one)
// @ts-expect-error the id is required
await cache.prefetch($fetchGetPet)
// @ts-expect-error an operation is named by its $fetch function
cache.get(useFetchGetPet, one)

expectTypeOf(cache.get($fetchGetPet, one)).toEqualTypeOf<Pet | undefined>()
cache.set($fetchGetPet, one, pet)
// @ts-expect-error a pet has a name
cache.set($fetchGetPet, one, { id: 1 })
cache.update($fetchListPets, (pets) => pets.filter(({ id }) => id !== 1))
cache.update($fetchGetPet, one, (old) => ({ ...old, status: 'sold' }))
// @ts-expect-error not a list of pets
cache.update($fetchListPets, (pets) => pets.length)

await $fetchUpdatePet(
  { ...one, body: pet },
  { optimistic: (cache) => cache.update($fetchGetPet, one, (old) => ({ ...old, ...pet })) },
)
usePetsConnector({ optimistic: true })
