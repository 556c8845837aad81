<script setup lang="ts">
import { computed } from 'vue'
import type { LoggedMessage } from '../../../runtime/devtools/entry.ts'
import CodeBlock from '../components/CodeBlock.vue'
import { count, indentJson } from '../format.ts'

const props = defineProps<{ title: string; message: LoggedMessage; showsHeaders?: boolean }>()

const body = computed(() => props.message.body)
const isJson = computed(() => /^(?:\{["}]|\[[[\]{"\d])/.test(body.value?.text ?? ''))
</script>

<template>
  <h3>{{ title }}</h3>
  <CodeBlock
    v-if="body?.text"
    :code="isJson ? indentJson(body.text) : body.text"
    :plain="!isJson"
  />
  <dl v-else-if="body?.fields" class="pairs">
    <div v-for="({ name, value, isFile }, at) in body.fields" :key="at">
      <dt>{{ name }}</dt>
      <dd>{{ value }} <span v-if="isFile" class="badge grey">file</span></dd>
    </div>
  </dl>
  <p v-else-if="body?.note" class="note">{{ body.note }}, which is not logged.</p>
  <p v-if="body?.isCut" class="note">Only the first 100 kB are kept.</p>
  <details :open="showsHeaders">
    <summary>{{ count(message.headers.length, 'header') }}</summary>
    <dl class="pairs">
      <div v-for="([name, value], at) in message.headers" :key="at">
        <dt>{{ name }}</dt>
        <dd>{{ value }}</dd>
      </div>
    </dl>
  </details>
</template>
