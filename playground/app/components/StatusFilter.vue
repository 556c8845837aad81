<script setup lang="ts">
import type { Status } from '#openapi'

const status = defineModel<Status>()
</script>

<template>
  <select v-model="status" aria-label="Status">
    <option :value="undefined">Any status</option>
    <option v-for="each in ['available', 'pending', 'adopted']" :key="each">{{ each }}</option>
  </select>
</template>
