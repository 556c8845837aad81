<script setup lang="ts">
import type { Pet } from '#openapi'

const petId = Number(useRoute().params.id)
const { data, error, refresh } = await useFetchGetPetById({ petId }, { staleTime: 60_000 })
// A read that fails drops its data. Unless the pet is gone, the last that we know is worth showing.
const pet = computed<Pet | undefined>((last) =>
  error.value?.status === 404 ? undefined : (data.value ?? last),
)

const name = ref('')
const { execute: rename } = useFetchRenamePet(
  { petId, body: { name } },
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
  <div class="stack">
    <PageHeading :title="pet?.name ?? 'Pet'" uses="useFetchRenamePet(…, { optimistic })" />
    <LoadFailure v-if="error" :error="error" @retry="refresh" />
    <template v-if="pet">
      <div class="card row">
        <PetAvatar :pet="pet" class="large" />
        <p>A {{ pet.age }}-year-old {{ pet.species }}. {{ pet.about }}</p>
        <span :class="['badge', pet.status]">{{ pet.status }}</span>
      </div>
      <form class="card" @submit.prevent="rename">
        <p>The heading changes at once. Try "Biscuit", which is taken, and it changes back.</p>
        <label>Name <input v-model="name" required minlength="2" maxlength="30" /></label>
        <button class="primary">Rename</button>
      </form>
      <PhotoUpload :pet-id="petId" />
    </template>
  </div>
</template>
