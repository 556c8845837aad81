<script setup lang="ts" generic="Item">
import { computed, nextTick, onMounted, ref, useId, useTemplateRef, watch } from 'vue'

// A search field over a list that renders only the rows in view.

const props = defineProps<{ items: Item[]; keyOf: (item: Item) => string; label: string }>()
const search = defineModel<string>('search', { required: true })
const selected = defineModel<string>('selected')

const ROW_HEIGHT = 52
const SPARE_ROWS = 6

const id = useId()
const list = useTemplateRef('list')
const top = ref(0)
const height = ref(0)
const index = computed(() => props.items.findIndex((item) => props.keyOf(item) === selected.value))
const rows = computed(() => {
  const first = Math.max(0, Math.floor(top.value / ROW_HEIGHT) - SPARE_ROWS)
  const shown = props.items.slice(first, first + height.value / ROW_HEIGHT + SPARE_ROWS * 2)
  return shown.map((item, offset) => ({ item, key: props.keyOf(item), at: first + offset }))
})

function select(wanted: number): void {
  const at = Math.max(0, Math.min(wanted, props.items.length - 1))
  if (!props.items[at]) return
  selected.value = props.keyOf(props.items[at])
  const lowest = (at + 1) * ROW_HEIGHT - height.value
  list.value!.scrollTop = Math.min(at * ROW_HEIGHT, Math.max(list.value!.scrollTop, lowest))
}

function onKey(event: KeyboardEvent): void {
  const page = Math.floor(height.value / ROW_HEIGHT)
  const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page }
  const step = { ...steps, Home: -Infinity, End: Infinity }[event.key]
  if (event.key === 'Escape') selected.value = undefined
  if (step === undefined) return
  event.preventDefault()
  select(index.value + step)
}

function enterList(): void {
  select(Math.max(index.value, 0))
  list.value!.focus()
}

// Closing the detail takes away the element that had the focus.
watch(selected, async (key) => {
  await nextTick()
  if (!key && document.activeElement === document.body) list.value!.focus()
})

onMounted(() => {
  new ResizeObserver(() => (height.value = list.value?.clientHeight ?? 0)).observe(list.value!)
})
</script>

<template>
  <div class="master">
    <div class="toolbar">
      <label class="search">
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M11 11l3 3" />
          <circle cx="7" cy="7" r="5" />
        </svg>
        <input
          v-model="search"
          type="search"
          :aria-label="`Search ${label}`"
          :placeholder="`Search ${label}`"
          @input="list!.scrollTop = 0"
          @keydown.down.prevent="enterList"
          @keydown.enter="enterList"
          @keydown.esc="selected = undefined"
        />
        <kbd aria-hidden="true">/</kbd>
      </label>
      <slot name="tools" />
    </div>
    <div v-if="!items.length" class="empty"><slot name="empty" /></div>
    <div
      ref="list"
      class="list"
      role="listbox"
      tabindex="0"
      :aria-label="label"
      :aria-activedescendant="index < 0 ? undefined : `${id}-${index}`"
      @scroll="top = list!.scrollTop"
      @keydown="onKey"
    >
      <div :style="{ height: `${items.length * ROW_HEIGHT}px` }">
        <div
          v-for="{ item, key, at } in rows"
          :id="`${id}-${at}`"
          :key
          role="option"
          class="row"
          :aria-selected="key === selected"
          :aria-posinset="at + 1"
          :aria-setsize="items.length"
          :style="{ top: `${at * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }"
          @click="selected = key"
        >
          <slot :item />
        </div>
      </div>
    </div>
  </div>
</template>
