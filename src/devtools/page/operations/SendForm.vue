<script setup lang="ts">
import { computed, onUnmounted, ref, useTemplateRef, watch } from 'vue'
import type { OperationDetail } from '../../../generators/catalog/types.ts'
import { randomId } from '../../../runtime/devtools/bridge.ts'
import CodeBlock from '../components/CodeBlock.vue'
import RequestDetail from '../requests/RequestDetail.vue'
import { entries } from '../state.ts'
import InputField from './InputField.vue'
import { BODY_FIELD, fieldOf, readForm } from './params.ts'
import { sendThroughApp } from './send.ts'

const props = defineProps<{ operation: OperationDetail }>()

const body = ref(props.operation.body?.sample ?? '')
const sentId = ref<string>()
const error = ref<string>()
const entry = computed(() => entries.value.find(({ id }) => id === sentId.value))
const isWaiting = ref(false)
const isStarting = computed(() => isWaiting.value && !entry.value)
let waiting: AbortController | undefined

async function send(event: Event): Promise<void> {
  if (isStarting.value) return
  waiting?.abort()
  const { signal } = (waiting = new AbortController())
  const { api, method, path } = props.operation
  error.value = undefined
  sentId.value = randomId()
  isWaiting.value = true
  try {
    const values = readForm(props.operation, new FormData(event.target as HTMLFormElement))
    await sendThroughApp(sentId.value, { api, route: `${method} ${path}`, ...values }, signal)
  } catch (cause) {
    error.value = (cause as Error).message
  }
  if (!signal.aborted) isWaiting.value = false
}

// In a panel as low as that of DevTools, the result would be out of sight.
watch(useTemplateRef('result'), (result) => result?.scrollIntoView({ block: 'nearest' }))

onUnmounted(() => waiting?.abort())
</script>

<template>
  <form @submit.prevent="send">
    <h3>Send it</h3>
    <InputField
      v-for="input in operation.inputs"
      :key="fieldOf(input)"
      :input
      :field="fieldOf(input)"
    />
    <template v-if="operation.body?.kind">
      <label class="field">
        <span>
          <span class="mono">body</span
          ><span v-if="operation.body.required" class="red" aria-hidden="true"> *</span>
          <span class="sub">{{ operation.body.mediaType }}</span>
        </span>
        <input
          v-if="operation.body.kind === 'file'"
          type="file"
          :name="BODY_FIELD"
          :required="operation.body.required"
        />
        <textarea
          v-else
          v-model="body"
          :name="BODY_FIELD"
          :required="operation.body.required"
          :rows="Math.min(body.split('\n').length + 1, 12)"
          spellcheck="false"
        />
      </label>
      <details>
        <summary>The body's type</summary>
        <CodeBlock :code="operation.body.type" />
      </details>
    </template>
    <p class="line actions">
      <button class="button primary" :aria-disabled="isStarting">
        {{ isStarting ? 'Sending…' : 'Send' }}
      </button>
      <span class="sub">A real request, with your app's headers, credentials and rules.</span>
    </p>
    <p v-if="error" role="alert" class="callout red">{{ error }}</p>
  </form>
  <section v-if="entry" ref="result" class="result" aria-label="Result">
    <RequestDetail :id="entry.id" />
  </section>
</template>
