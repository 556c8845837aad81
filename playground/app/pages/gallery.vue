<script setup lang="ts">
const { data: pets, pagination } = await useFetchListPets({}, { paginated: 'infinite' })
</script>

<template>
  <div>
    <PageHeading title="Everyone" uses="useFetchListPets({}, { paginated: 'infinite' })" />
    <div class="grid">
      <PetCard v-for="pet in pets" :key="pet.id" :pet="pet" />
    </div>
    <div class="pages">
      <small>{{ pets?.length }} of {{ pagination.total }}</small>
      <button :disabled="!pagination.hasNextPage" @click="pagination.loadMore()">Show more</button>
    </div>
  </div>
</template>
