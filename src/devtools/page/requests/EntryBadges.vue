<script setup lang="ts">
import type { Entry } from '../../../runtime/devtools/entry.ts'
import { count } from '../format.ts'

defineProps<{ entry: Pick<Entry, 'source' | 'isMocked'>; issues: number }>()
</script>

<template>
  <span v-if="issues" class="badge amber">{{ count(issues, 'departure') }}</span>
  <span v-if="entry.source !== 'sent'" class="badge blue">{{ entry.source }}</span>
  <span v-if="entry.isMocked" class="badge purple">mocked</span>
</template>
