<script setup lang="ts">
import type { Pet } from '#openapi'

defineProps<{ pet: Pet }>()
</script>

<template>
  <img v-if="pet.photoUrl" class="avatar" :src="pet.photoUrl" alt="" />
  <span v-else :class="['avatar', pet.species]" aria-hidden="true">{{ pet.name[0] }}</span>
</template>
