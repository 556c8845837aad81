<script setup lang="ts">
import type { Pet } from '#openapi'

const { section = 'pets' } = defineProps<{ pet: Pet; section?: string }>()
</script>

<template>
  <NuxtLink :to="`/${section}/${pet.id}`" class="card pet">
    <span :class="['avatar', pet.species]" aria-hidden="true">{{ pet.name[0] }}</span>
    <strong>{{ pet.name }}</strong>
    <small>{{ pet.species }}, {{ pet.age }} {{ pet.age === 1 ? 'year' : 'years' }}</small>
    <span :class="['badge', pet.status]">{{ pet.status }}</span>
  </NuxtLink>
</template>
