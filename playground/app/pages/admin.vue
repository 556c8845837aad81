<script setup lang="ts">
const filters = useApiFilters($fetchListPets, ['status', 'q'], { debounce: 200 })
const { getAll, create, update, del } = await usePetsConnector(filters, {
  paginated: true,
  pageInUrl: true,
  autoReload: true,
  autoReset: true,
  // The dialogs show their own errors.
  skipGlobalCallbacks: ['onError'],
})
const { items, error, pagination } = getAll
</script>

<template>
  <div>
    <PageHeading title="Manage pets" uses="usePetsConnector(filters, { pageInUrl: true })">
      <PetFilters v-model:status="filters.status" v-model:search="filters.q" />
      <button class="primary" @click="create.ui.open">New pet</button>
    </PageHeading>
    <LoadFailure v-if="error" :error="error" @retry="getAll.load" />
    <p v-else-if="!items.length" class="card">No pet fits that.</p>
    <table v-else>
      <thead>
        <tr>
          <th>Name</th>
          <th class="wide">Species</th>
          <th class="wide">Age</th>
          <th>Status</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="pet in items" :key="pet.id">
          <td>{{ pet.name }}</td>
          <td class="wide">{{ pet.species }}</td>
          <td class="wide">{{ pet.age }}</td>
          <td>
            <span :class="['badge', pet.status]">{{ pet.status }}</span>
          </td>
          <td>
            <div class="row end">
              <button :aria-label="`Edit ${pet.name}`" @click="update.ui.open(pet)">Edit</button>
              <button :aria-label="`Delete ${pet.name}`" @click="del.ui.open(pet)">Delete</button>
            </div>
          </td>
        </tr>
      </tbody>
    </table>
    <PageLinks v-if="pagination" :pagination="pagination" />

    <PetDialog title="New pet" :form="create" />
    <PetDialog title="Edit pet" :form="update" />
    <ModalDialog
      :title="`Delete ${del.staged.value?.name ?? 'pet'}?`"
      :open="del.ui.isOpen.value"
      @close="del.cancel"
    >
      <p>This cannot be undone.</p>
      <p v-if="del.error.value" class="error" role="alert">{{ del.error.value.summary }}</p>
      <div class="row end">
        <button @click="del.cancel">Keep</button>
        <button class="danger" @click="del.execute">Delete</button>
      </div>
    </ModalDialog>
  </div>
</template>
