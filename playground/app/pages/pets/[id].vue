<script setup lang="ts">
const petId = Number(useRoute().params.id)
const { data: pet, error } = await useFetchGetPetById({ petId })
</script>

<template>
  <div>
    <PageHeading :title="pet?.name ?? 'Nobody here'" uses="useFetchGetPetById({ petId })">
      <NuxtLink :to="`/pets/${petId + 1}`" class="button">Next pet</NuxtLink>
    </PageHeading>
    <div v-if="pet" class="card row">
      <span :class="['avatar', pet.species]" aria-hidden="true">{{ pet.name[0] }}</span>
      <p>A {{ pet.age }}-year-old {{ pet.species }}. {{ pet.about }}</p>
      <span :class="['badge', pet.status]">{{ pet.status }}</span>
    </div>
    <p v-else-if="error?.status === 404" class="card">{{ error.data.message }}</p>
    <PhotoUpload v-if="pet" :pet-id="petId" />
  </div>
</template>
