<script setup lang="ts">
import type { Status } from '#openapi'

const status = ref<Status>()
const { data } = await useFetchListPets({ status })
</script>

<template>
  <div>
    <PageHeading title="Meet the pets" uses="useFetchListPets({ status })">
      <StatusFilter v-model="status" />
      <NuxtLink to="/pets/new" class="button primary">Add a pet</NuxtLink>
    </PageHeading>
    <div class="grid">
      <PetCard v-for="pet in data?.items" :key="pet.id" :pet="pet" />
    </div>
  </div>
</template>
