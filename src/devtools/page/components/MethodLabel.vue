<script setup lang="ts">
defineProps<{ method: string }>()

const TONES: Record<string, string> = {
  GET: 'green',
  POST: 'blue',
  PUT: 'amber',
  PATCH: 'purple',
  DELETE: 'red',
}
</script>

<template>
  <span class="method" :class="TONES[method] ?? 'grey'">{{ method }}</span>
</template>
