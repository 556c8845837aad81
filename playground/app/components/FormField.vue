<script setup lang="ts">
defineProps<{ label: string; errors?: string[] }>()
</script>

<template>
  <label>
    {{ label }}
    <slot v-bind="{ 'aria-invalid': !!errors }" />
    <small v-if="errors" class="error">{{ errors[0] }}</small>
  </label>
</template>
