<script setup lang="ts">
import type { Pagination } from '#openapi'

defineProps<{ pagination: Pagination }>()
</script>

<template>
  <div class="pages">
    <small
      >Page {{ pagination.currentPage }} of {{ pagination.totalPages }},
      {{ pagination.total }} pets</small
    >
    <button :disabled="!pagination.hasPrevPage" @click="pagination.prevPage()">Previous</button>
    <button :disabled="!pagination.hasNextPage" @click="pagination.nextPage()">Next</button>
  </div>
</template>
