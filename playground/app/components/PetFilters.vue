<script setup lang="ts">
import { Status } from '#openapi/enums'

const status = defineModel<Status>('status')
const search = defineModel<string>('search')
</script>

<template>
  <input v-model="search" type="search" maxlength="30" aria-label="Search" placeholder="Search" />
  <select v-model="status" aria-label="Status">
    <option :value="undefined">Any status</option>
    <option v-for="each in Status" :key="each">{{ each }}</option>
  </select>
</template>
