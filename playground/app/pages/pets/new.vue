<script setup lang="ts">
import type { AddPetBody } from '#openapi'

const form = reactive<AddPetBody>({ name: '', species: 'dog', age: 1, status: 'available' })
const { execute, pending } = useFetchAddPet(
  { body: form },
  { immediate: false, onSuccess: (pet) => navigateTo(`/pets/${pet.id}`) },
)
</script>

<template>
  <div>
    <PageHeading title="Add a pet" uses="useFetchAddPet({ body: form }, { immediate: false })" />
    <form class="card" @submit.prevent="execute">
      <label
        >Name <input v-model="form.name" required placeholder="Try Biscuit to see the error toast"
      /></label>
      <label
        >Species
        <select v-model="form.species">
          <option v-for="species in ['dog', 'cat', 'rabbit', 'parrot', 'turtle']" :key="species">
            {{ species }}
          </option>
        </select>
      </label>
      <label>Age <input v-model="form.age" type="number" min="0" required /></label>
      <button class="primary" :disabled="pending">Save</button>
    </form>
  </div>
</template>
