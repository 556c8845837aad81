<script setup lang="ts">
import type { Status } from '#openapi'

const status = ref<Status>()
const { data: pets, pagination } = await useAsyncDataListPets(
  { status },
  { paginated: true, pick: ['id', 'name', 'species', 'status'] },
)
</script>

<template>
  <div>
    <PageHeading
      title="A page at a time"
      uses="useAsyncDataListPets({ status }, { paginated: true })"
    >
      <StatusFilter v-model="status" />
    </PageHeading>
    <table>
      <thead>
        <tr>
          <th>Name</th>
          <th>Species</th>
          <th>Status</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="pet in pets" :key="pet.id">
          <td>{{ pet.name }}</td>
          <td>{{ pet.species }}</td>
          <td>
            <span :class="['badge', pet.status]">{{ pet.status }}</span>
          </td>
        </tr>
      </tbody>
    </table>
    <PageButtons :pagination="pagination" />
  </div>
</template>
