<script setup lang="ts">
import type { Pet } from '#openapi'

defineProps<{ pet: Pet }>()
</script>

<template>
  <NuxtLink :to="`/pets/${pet.id}`" class="card pet">
    <PetAvatar :pet="pet" />
    <strong>{{ pet.name }}</strong>
    <small>{{ pet.species }}, {{ pet.age }} {{ pet.age === 1 ? 'year' : 'years' }}</small>
    <span :class="['badge', pet.status]">{{ pet.status }}</span>
  </NuxtLink>
</template>
