<script setup lang="ts">
const { data: pets, error, pagination } = await useFetchListPets({}, { paginated: 'infinite' })
</script>

<template>
  <div>
    <PageHeading title="Everyone" uses="useFetchListPets({}, { paginated: 'infinite' })" />
    <div class="grid">
      <PetCard v-for="pet in pets" :key="pet.id" :pet="pet" />
    </div>
    <LoadFailure v-if="error" :error="error" @retry="pagination.loadMore" />
    <div v-else class="pages">
      <small>{{ pets?.length }} of {{ pagination.total }}</small>
      <button :disabled="!pagination.hasNextPage" @click="pagination.loadMore()">Show more</button>
    </div>
  </div>
</template>
