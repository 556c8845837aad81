<script setup lang="ts">
import type { Input } from '../../../generators/catalog/types.ts'

defineProps<{ input: Input; field: string }>()
</script>

<template>
  <label class="field">
    <span>
      <span class="mono">{{ input.name }}</span><span
        v-if="input.required"
        class="red"
        aria-hidden="true"
      >
        *</span
      >
      <span class="sub" :title="input.type">{{ input.group }} · {{ input.type }}</span>
    </span>
    <span>
      <span v-if="input.group === 'cookies'" class="hint">
        A browser cannot send a cookie from here. It sends the one that it has for the API.
      </span>
      <input
        v-else-if="input.kind === 'file'"
        type="file"
        :name="field"
        :required="input.required"
        :multiple="input.type.endsWith('[]')"
      />
      <select v-else-if="input.choices" :name="field" :required="input.required">
        <option v-if="!input.required" />
        <option v-for="choice in input.choices" :key="choice">{{ choice }}</option>
      </select>
      <input
        v-else
        :name="field"
        :required="input.required"
        :placeholder="input.kind === 'json' ? `JSON, as in ${input.sample}` : input.sample"
        autocomplete="off"
        spellcheck="false"
      />
      <span v-if="input.description" class="hint">{{ input.description }}</span>
    </span>
  </label>
</template>
