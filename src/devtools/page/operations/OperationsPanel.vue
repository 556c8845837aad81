<script setup lang="ts">
import { computed, ref } from 'vue'
import type { OperationSummary } from '../../../generators/catalog/types.ts'
import CloseButton from '../components/CloseButton.vue'
import MethodLabel from '../components/MethodLabel.vue'
import SearchList from '../components/SearchList.vue'
import { count, matcher } from '../format.ts'
import { failures, perDocument, useAnswer } from '../state.ts'
import OperationView from './OperationView.vue'

const search = ref('')
const selected = ref<string>()
const { data: all, error } = useAnswer<OperationSummary[]>('operations', perDocument)

const keyOf = ({ api, method, path }: OperationSummary): string => `${api} ${method} ${path}`

const indexed = computed(() =>
  (all.value ?? []).map((operation) => {
    const { id, method, path, exports, summary, tags } = operation
    const words = [id, method, path, ...exports, summary, ...tags.map((tag) => `tag:${tag}`)]
    return { operation, text: words.join(' ').toLowerCase() }
  }),
)
const shown = computed(() => {
  const matches = matcher(search.value)
  return indexed.value.filter(({ text }) => matches(text)).map(({ operation }) => operation)
})
const current = computed(() => all.value?.find((each) => keyOf(each) === selected.value))

/** Closing would throw away what has been typed, so in a field Escape only leaves it. */
function close({ target }: KeyboardEvent): void {
  const isField = target instanceof HTMLElement && target.matches('input, select, textarea')
  if (isField) target.closest('form')?.querySelector('button')?.focus()
  else selected.value = undefined
}
</script>

<template>
  <p v-for="failure in failures" :key="failure" class="callout red banner">{{ failure }}</p>
  <div class="split" :class="{ open: current }">
    <SearchList
      v-model:search="search"
      v-model:selected="selected"
      :items="shown"
      :key-of
      label="operations"
    >
      <template #tools>
        <span v-if="all" class="sub" aria-live="polite">{{
          count(shown.length, 'operation')
        }}</span>
      </template>
      <template #empty>
        <strong>{{ error ?? (all ? 'No operation matches' : 'Reading the document…') }}</strong>
      </template>
      <template #default="{ item }">
        <MethodLabel :method="item.method" />
        <div class="grow">
          <div class="line">
            <strong>{{ item.composable }}</strong>
            <span v-if="item.deprecated" class="badge amber">deprecated</span>
          </div>
          <div class="sub">
            <span class="mono">{{ item.path }}</span><template v-if="item.summary">
              · {{ item.summary }}</template
            >
          </div>
        </div>
        <span v-if="item.api !== 'default'" class="badge purple">{{ item.api }}</span>
        <span v-if="item.tags[0]" class="badge grey">{{ item.tags[0] }}</span>
      </template>
    </SearchList>
    <section v-if="current" class="detail" aria-label="Operation" @keydown.esc="close">
      <OperationView
        :key="selected"
        :api="current.api"
        :route="`${current.method} ${current.path}`"
      >
        <CloseButton @click="selected = undefined" />
      </OperationView>
    </section>
  </div>
</template>
