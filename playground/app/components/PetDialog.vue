<script setup lang="ts">
import type { PetsConnector } from '#openapi'
import { Species, Status } from '#openapi/enums'

const props = defineProps<{ title: string; form: PetsConnector['create' | 'update'] }>()
const { model, errors, error, hasErrors, loading, ui } = props.form
</script>

<template>
  <ModalDialog :title="title" :open="ui.isOpen.value" @close="ui.close">
    <form novalidate @submit.prevent="form.execute()">
      <FormField v-slot="state" label="Name" :errors="errors.name">
        <input v-model="model.name" v-bind="state" />
      </FormField>
      <FormField v-slot="state" label="Species" :errors="errors.species">
        <select v-model="model.species" v-bind="state">
          <option v-for="each in Species" :key="each">{{ each }}</option>
        </select>
      </FormField>
      <FormField v-slot="state" label="Age" :errors="errors.age">
        <input v-model="model.age" type="number" v-bind="state" />
      </FormField>
      <FormField v-slot="state" label="Status" :errors="errors.status">
        <select v-model="model.status" v-bind="state">
          <option v-for="each in Status" :key="each">{{ each }}</option>
        </select>
      </FormField>
      <FormField v-slot="state" label="About" :errors="errors.about">
        <input v-model="model.about" v-bind="state" />
      </FormField>
      <p v-if="error && !hasErrors" class="error" role="alert">{{ error.summary }}</p>
      <div class="row end">
        <button type="button" @click="ui.close">Cancel</button>
        <button class="primary" :aria-busy="loading">Save</button>
      </div>
    </form>
  </ModalDialog>
</template>
