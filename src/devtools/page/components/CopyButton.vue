<script setup lang="ts">
import { ref } from 'vue'

const props = defineProps<{ text: string; label: string }>()
const outcome = ref<string>()

async function copy(): Promise<void> {
  try {
    await navigator.clipboard.writeText(props.text)
    outcome.value = 'Copied'
  } catch {
    // There is no clipboard without HTTPS or localhost.
    prompt('Copy this:', props.text.replaceAll(' \\\n ', ''))
  }
  setTimeout(() => (outcome.value = undefined), 1500)
}
</script>

<template>
  <button type="button" class="button" aria-live="polite" @click="copy">
    {{ outcome ?? label }}
  </button>
</template>
