<script setup lang="ts">
const props = defineProps<{ title: string; open: boolean }>()
const emit = defineEmits<{ close: [] }>()
const dialog = useTemplateRef('dialog')

// The native dialog traps focus, closes on Escape and hands focus back.
watch(
  () => props.open,
  (open) => (open ? dialog.value!.showModal() : dialog.value!.close()),
  { flush: 'post' },
)
</script>

<template>
  <dialog ref="dialog" :aria-label="title" @cancel.prevent="emit('close')">
    <h2>{{ title }}</h2>
    <slot v-if="open" />
  </dialog>
</template>
