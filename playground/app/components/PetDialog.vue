<script setup lang="ts">
type Connector = ReturnType<typeof usePetsConnector>

const { form } = defineProps<{ title: string; form: Connector['create'] | Connector['update'] }>()
const { fields, model, errors, loading, ui } = form

function edit(key: string, { target }: Event): void {
  const { type, value } = target as HTMLInputElement
  form.setField(key, type === 'number' && value ? Number(value) : value)
}
</script>

<template>
  <ModalDialog :title="title" :open="ui.isOpen.value" @close="ui.close">
    <form novalidate @submit.prevent="form.execute()">
      <label v-for="{ key, label, type, options } in fields" :key="key">
        {{ label }}
        <select
          v-if="options"
          :name="key"
          :value="model[key]"
          :aria-invalid="!!errors[key]"
          @change="edit(key, $event)"
        >
          <option v-for="option in options" :key="option.label" :value="option.value">
            {{ option.label }}
          </option>
        </select>
        <input
          v-else
          :name="key"
          :type="type === 'number' ? type : 'text'"
          :value="model[key]"
          :aria-invalid="!!errors[key]"
          @input="edit(key, $event)"
        />
        <small v-if="errors[key]" class="error">{{ errors[key][0] }}</small>
      </label>
      <div class="row end">
        <button type="button" @click="ui.close">Cancel</button>
        <button class="primary" :aria-busy="loading">Save</button>
      </div>
    </form>
  </ModalDialog>
</template>
