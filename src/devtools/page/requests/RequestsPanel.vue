<script setup lang="ts">
import { computed, ref } from 'vue'
import type { EntrySummary } from '../../../runtime/devtools/entry.ts'
import CloseButton from '../components/CloseButton.vue'
import MethodLabel from '../components/MethodLabel.vue'
import SearchList from '../components/SearchList.vue'
import { formatDuration, formatSize, matcher, statusOf, toneOf, withoutOrigin } from '../format.ts'
import { ask, entries } from '../state.ts'
import EntryBadges from './EntryBadges.vue'
import RequestDetail from './RequestDetail.vue'

const search = ref('')
const selected = ref<string>()
const onlyProblems = ref(false)

function wordsOf(entry: EntrySummary): string {
  const { operationId, method, url, side, source, isMocked } = entry
  const words = [operationId, method, url, side, source, statusOf(entry), isMocked ? 'mocked' : '']
  return words.join(' ').toLowerCase()
}

const shown = computed(() => {
  const matches = matcher(search.value)
  return entries.value
    .filter((entry) => !onlyProblems.value || entry.issueCount || toneOf(entry) === 'red')
    .filter((entry) => matches(wordsOf(entry)))
})
const current = computed(() => entries.value.find(({ id }) => id === selected.value))
</script>

<template>
  <div class="split" :class="{ open: current }">
    <SearchList
      v-model:search="search"
      v-model:selected="selected"
      :items="shown"
      :key-of="({ id }) => id"
      label="requests"
    >
      <template #tools>
        <button class="button" :aria-pressed="onlyProblems" @click="onlyProblems = !onlyProblems">
          Problems
        </button>
        <button class="button" @click="ask('requests', {}, 'DELETE')">Clear</button>
      </template>
      <template #empty>
        <template v-if="entries.length"><strong>No request matches</strong></template>
        <template v-else>
          <strong>No requests yet</strong>
          Open a page of your app. Calls from the server and the browser show here as they happen.
        </template>
      </template>
      <template #default="{ item }">
        <MethodLabel :method="item.method" />
        <div class="grow">
          <div class="line">
            <strong>{{ item.operationId }}</strong>
            <EntryBadges :entry="item" :issues="item.issueCount" />
          </div>
          <div class="sub mono">{{ withoutOrigin(item.url) }}</div>
        </div>
        <div class="figures">
          <div class="mono" :class="toneOf(item)">{{ statusOf(item) }}</div>
          <div class="sub">{{ item.side }}</div>
        </div>
        <div class="figures">
          <div class="mono">{{ formatDuration(item.duration) || '–' }}</div>
          <div class="sub">{{ formatSize(item.size) || '–' }}</div>
        </div>
      </template>
    </SearchList>
    <section v-if="current" class="detail" aria-label="Request" @keydown.esc="selected = undefined">
      <RequestDetail :id="current.id" :key="current.id"
        ><CloseButton @click="selected = undefined"
      /></RequestDetail>
    </section>
  </div>
</template>
