<script setup lang="ts">
const staleTime = 60_000
const cache = useApiCache()
const { data } = await useFetchListPets({}, { staleTime })

const prefetch = (petId: number) => cache.prefetch($fetchGetPetById, { petId }, { staleTime })
</script>

<template>
  <div>
    <PageHeading title="Point at a pet, then open it" uses="cache.prefetch($fetchGetPetById, …)" />
    <div class="grid">
      <PetCard
        v-for="pet in data?.items"
        :key="pet.id"
        :pet="pet"
        section="instant"
        @mouseenter="prefetch(pet.id)"
        @focus="prefetch(pet.id)"
      />
    </div>
  </div>
</template>
