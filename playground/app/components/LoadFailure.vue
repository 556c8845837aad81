<script setup lang="ts">
import type { ApiError } from '#openapi'

defineProps<{ error: ApiError }>()
defineEmits<{ retry: [] }>()
</script>

<template>
  <div class="card row" role="alert">
    <p class="error">{{ error.summary }}</p>
    <button @click="$emit('retry')">Try again</button>
  </div>
</template>
