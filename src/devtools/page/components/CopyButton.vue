<script setup lang="ts">
import { computed, ref } from 'vue'

const props = defineProps<{ text: string; label: string }>()
const copied = ref<string>()
const shown = computed(() => (copied.value === props.text ? 'Copied' : props.label))

async function copy(): Promise<void> {
  try {
    await navigator.clipboard.writeText(props.text)
    copied.value = props.text
  } catch {
    // There is no clipboard without HTTPS or localhost.
    prompt('Copy this:', props.text.replaceAll(' \\\n ', ''))
  }
  setTimeout(() => (copied.value = undefined), 1500)
}
</script>

<template>
  <button type="button" class="button" aria-live="polite" @click="copy">
    {{ shown }}
  </button>
</template>
