<script setup lang="ts">
const petId = Number(useRoute().params.id)
const { data: pet } = await useFetchGetPetById({ petId }, { staleTime: 60_000 })

const name = ref('')
const { execute: rename } = useFetchUpdatePet(
  () => ({ petId, body: { ...pet.value!, name: name.value } }),
  {
    immediate: false,
    optimistic(cache) {
      const renamed = { name: name.value }
      cache.update($fetchGetPetById, { petId }, (old) => ({ ...old, ...renamed }))
    },
  },
)
</script>

<template>
  <div>
    <PageHeading :title="pet?.name ?? 'Nobody here'" uses="useFetchUpdatePet(…, { optimistic })">
      <NuxtLink to="/instant" class="button">Back</NuxtLink>
    </PageHeading>
    <form v-if="pet" class="card" @submit.prevent="rename">
      <p>The heading changes at once. Try "Biscuit", which is taken, and it changes back.</p>
      <label>Name <input v-model="name" required /></label>
      <button class="primary">Rename</button>
    </form>
  </div>
</template>
