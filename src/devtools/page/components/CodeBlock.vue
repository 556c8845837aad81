<script setup lang="ts">
import { computed } from 'vue'

const props = defineProps<{ code: string; plain?: boolean }>()

const TOKEN =
  /(?<name>"(?:[^"\\\n]|\\.)*"(?=\??:)|\b[\w$]+(?=\??:))|(?<text>"(?:[^"\\\n]|\\.)*"|'[^'\n]*')|(?<value>\b(?:\d[\d.]*|true|false|null|string|number|integer|boolean)\b)|(?<keyword>\b(?:const|await)\b)|(?<call>[\w$]+(?=\())|[\w$]+|[^\w$"']+|[^]/g
/** Longer code is not worth an element for each word. */
const MAX_COLOURED = 30_000

const tokens = computed(() => {
  if (props.plain || props.code.length > MAX_COLOURED)
    return [{ text: props.code, kind: undefined }]
  return [...props.code.matchAll(TOKEN)].map(({ 0: text, groups = {} }) => ({
    text,
    kind: Object.keys(groups).find((kind) => groups[kind]),
  }))
})
</script>

<template>
  <pre
    class="code"
    tabindex="0"
  ><span v-for="({ text, kind }, at) in tokens" :key="at" :class="kind">{{ text }}</span></pre>
</template>
