<script setup lang="ts">
const staleTime = 60_000
const filters = useApiFilters($fetchListPets, ['status', 'q'], { debounce: 200 })
const {
  data: pets,
  error,
  pagination,
  refresh,
} = await useFetchListPets(filters, { paginated: true, pageInUrl: true, staleTime })

const cache = useApiCache()
// A failure shows on the pet's own page, which asks again.
const prefetch = (petId: number) =>
  Promise.allSettled([cache.prefetch($fetchGetPetById, { petId }, { staleTime })])
</script>

<template>
  <div>
    <PageHeading title="Meet the pets" uses="useFetchListPets(filters, { pageInUrl: true })">
      <PetFilters v-model:status="filters.status" v-model:search="filters.q" />
    </PageHeading>
    <LoadFailure v-if="error" :error="error" @retry="refresh" />
    <p v-else-if="pets?.length === 0" class="card">No pet fits that.</p>
    <div class="grid">
      <PetCard
        v-for="pet in pets"
        :key="pet.id"
        :pet="pet"
        @mouseenter="prefetch(pet.id)"
        @focus="prefetch(pet.id)"
      />
    </div>
    <PageLinks :pagination="pagination" />
  </div>
</template>
