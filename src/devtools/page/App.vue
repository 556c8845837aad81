<script setup lang="ts">
import { nextTick, onMounted, reactive, ref } from 'vue'
import DocumentPanel from './DocumentPanel.vue'
import OperationsPanel from './operations/OperationsPanel.vue'
import RequestsPanel from './requests/RequestsPanel.vue'
import { entries, isConnected, root } from './state.ts'

const PANELS = { Requests: RequestsPanel, Operations: OperationsPanel, Document: DocumentPanel }
type Name = keyof typeof PANELS
const names = Object.keys(PANELS) as Name[]

const current = ref(names.find((name) => `#${name.toLowerCase()}` === location.hash) ?? 'Requests')
/** A panel asks for nothing before it is opened, and keeps its state afterwards. */
const opened = reactive(new Set([current.value]))

function open(name: Name): void {
  current.value = name
  opened.add(name)
  history.replaceState(null, '', `#${name.toLowerCase()}`)
}

async function move(step: number): Promise<void> {
  open(names.at((names.indexOf(current.value) + step) % names.length)!)
  await nextTick()
  document.getElementById(`tab-${current.value}`)!.focus()
}

function focusSearch(event: KeyboardEvent): void {
  if (event.key !== '/' || (event.target as Element).matches('input, textarea, select')) return
  event.preventDefault()
  document.querySelector<HTMLElement>(`#panel-${current.value} [type=search]`)?.focus()
}

onMounted(() => addEventListener('keydown', focusSearch))
</script>

<template>
  <header class="top">
    <h1><img :src="`${root}/assets/icon.svg`" alt="" /><span>OpenAPI</span></h1>
    <div role="tablist" aria-label="Views" @keydown.left="move(-1)" @keydown.right="move(1)">
      <button
        v-for="name in names"
        :id="`tab-${name}`"
        :key="name"
        role="tab"
        :aria-selected="name === current"
        :aria-controls="`panel-${name}`"
        :tabindex="name === current ? 0 : -1"
        @click="open(name)"
      >
        {{ name }}
        <span v-if="name === 'Requests' && entries.length" class="count">{{ entries.length }}</span>
      </button>
    </div>
    <p role="status" class="connection" :class="isConnected ? 'green' : 'red'">
      {{ isConnected ? 'Live' : 'Dev server unreachable' }}
    </p>
  </header>
  <main>
    <div
      v-for="name in names"
      :id="`panel-${name}`"
      :key="name"
      role="tabpanel"
      :aria-labelledby="`tab-${name}`"
      :hidden="name !== current"
    >
      <component :is="PANELS[name]" v-if="opened.has(name)" />
    </div>
  </main>
</template>
