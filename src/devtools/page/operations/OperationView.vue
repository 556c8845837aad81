<script setup lang="ts">
import type { OperationDetail } from '../../../generators/catalog/types.ts'
import CodeBlock from '../components/CodeBlock.vue'
import CopyButton from '../components/CopyButton.vue'
import MethodLabel from '../components/MethodLabel.vue'
import { perDocument, useAnswer } from '../state.ts'
import SendForm from './SendForm.vue'

const props = defineProps<{ api: string; route: string }>()

const { data: operation, error } = useAnswer<OperationDetail>('operation', () =>
  perDocument({ ...props }),
)

const TONES: Record<string, string> = { 2: 'green', 4: 'red', 5: 'red' }
</script>

<template>
  <p v-if="error" role="alert" class="callout red">{{ error }}</p>
  <p v-else-if="!operation" role="status" class="note">Loading {{ route }}…</p>
  <template v-else>
    <header class="heading">
      <MethodLabel :method="operation.method" />
      <h2 class="mono">{{ operation.path }}</h2>
      <span v-for="scheme in operation.security" :key="scheme" class="badge grey">{{
        scheme
      }}</span>
      <span class="grow" />
      <CopyButton label="Copy snippet" :text="operation.snippet" />
      <slot />
    </header>
    <p v-if="operation.summary" class="summary">{{ operation.summary }}</p>
    <p v-if="operation.description" class="description">{{ operation.description }}</p>
    <CodeBlock :code="operation.snippet" />
    <p class="exports sub">
      <code v-for="name in operation.exports" :key="name">{{ name }}</code>
    </p>

    <p v-if="operation.isOfSession" class="callout">
      This operation has no route, so that its tokens stay on the server. Try it with the snippet.
    </p>
    <SendForm v-else :key="`${operation.api} ${operation.method} ${operation.path}`" :operation />

    <h3 v-if="operation.replies.length">Replies</h3>
    <template v-for="({ status, mediaType, type }, at) in operation.replies" :key="status">
      <details v-if="type" :open="!at">
        <summary>
          <span class="mono" :class="TONES[status[0]!]">{{ status }}</span> {{ mediaType }}
        </summary>
        <CodeBlock :code="type" />
      </details>
      <p v-else class="bare">
        <span class="mono" :class="TONES[status[0]!]">{{ status }}</span> no body is described
      </p>
    </template>
  </template>
</template>
