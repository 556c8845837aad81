<script setup lang="ts">
import type { Pagination } from '#openapi'

defineProps<{ pagination: Pagination }>()
</script>

<template>
  <nav v-if="pagination.total" class="pages" aria-label="Pages">
    <small>{{ pagination.total }} {{ pagination.total === 1 ? 'pet' : 'pets' }}</small>
    <NuxtLink
      v-for="page in pagination.totalPages"
      :key="page"
      :to="pagination.linkTo(page)"
      :class="['button', { primary: page === pagination.currentPage }]"
      :aria-current="page === pagination.currentPage && 'page'"
    >
      {{ page }}
    </NuxtLink>
  </nav>
</template>
