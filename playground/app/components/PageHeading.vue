<script setup lang="ts">
defineProps<{ title: string; uses: string }>()
</script>

<template>
  <div class="heading">
    <div>
      <h1>{{ title }}</h1>
      <code>{{ uses }}</code>
    </div>
    <div class="row">
      <slot />
    </div>
  </div>
</template>
