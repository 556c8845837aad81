<script setup lang="ts">
import { toCurl } from '../../../runtime/devtools/curl.ts'
import type { Entry } from '../../../runtime/devtools/entry.ts'
import CopyButton from '../components/CopyButton.vue'
import MethodLabel from '../components/MethodLabel.vue'
import { formatDuration, formatSize, statusOf, toneOf } from '../format.ts'
import { entries, useAnswer } from '../state.ts'
import EntryBadges from './EntryBadges.vue'
import MessageView from './MessageView.vue'

const props = defineProps<{ id: string }>()

const { origin } = location
const SOURCES = {
  hydrated:
    "No request was made: the result came with the server's HTML, after any pick and transform.",
  cached: 'No request was made: an earlier reply was still fresh.',
  shared: "It joined another call's equal request.",
}

const { data: entry, error } = useAnswer<Entry | null>('request', () => {
  const summary = entries.value.find(({ id }) => id === props.id)
  return summary && { id: summary.id, version: String(summary.version) }
})
</script>

<template>
  <p v-if="error" role="alert" class="callout red">{{ error }}</p>
  <template v-if="entry">
    <header class="heading">
      <MethodLabel :method="entry.method" />
      <h2>{{ entry.operationId }}</h2>
      <EntryBadges :entry :issues="0" />
      <span class="grow" />
      <CopyButton v-if="entry.request" label="Copy as curl" :text="toCurl(entry, origin)" />
      <slot />
    </header>
    <p class="address mono">{{ entry.url }}</p>
    <dl class="facts">
      <div>
        <dt>Status</dt>
        <dd :class="toneOf(entry)">{{ statusOf(entry) }}</dd>
      </div>
      <div>
        <dt>Side</dt>
        <dd>{{ entry.side }}</dd>
      </div>
      <div>
        <dt>Time</dt>
        <dd>{{ formatDuration(entry.duration) || '–' }}</dd>
      </div>
      <div>
        <dt>Size</dt>
        <dd>{{ formatSize(entry.size) || '–' }}</dd>
      </div>
      <div v-if="entry.attempts > 1">
        <dt>Tries</dt>
        <dd>{{ entry.attempts }}</dd>
      </div>
      <div>
        <dt>Started</dt>
        <dd>{{ new Date(entry.startedAt).toLocaleTimeString('en-GB') }}</dd>
      </div>
    </dl>

    <p v-if="entry.source !== 'sent'" class="callout blue">{{ SOURCES[entry.source] }}</p>
    <p v-if="entry.error" class="callout red">{{ entry.error }}</p>
    <div v-if="entry.issues.length" class="callout amber">
      <strong>Departs from the document</strong>
      <dl class="issues">
        <div v-for="({ path, message }, at) in entry.issues" :key="at">
          <dt class="mono">{{ path || 'response' }}</dt>
          <dd>{{ message }}</dd>
        </div>
      </dl>
    </div>

    <MessageView v-if="entry.response" title="Response" :message="entry.response" />
    <MessageView v-if="entry.request" title="Request" :message="entry.request" shows-headers />
    <template v-if="entry.rules.length">
      <h3>Global rules that ran</h3>
      <p v-for="{ name, stages } in entry.rules" :key="name" class="line">
        {{ name }}
        <span v-for="stage in stages" :key="stage" class="badge grey mono">{{ stage }}</span>
      </p>
    </template>
  </template>
</template>
