<script setup lang="ts">
const { getAll, create, update, del } = usePetsConnector({
  paginated: true,
  autoReload: true,
  autoReset: true,
})
const { items, columns, selected, pagination } = getAll
</script>

<template>
  <div>
    <PageHeading title="Manage pets" uses="usePetsConnector({ paginated: true, autoReload: true })">
      <button v-if="selected.length" @click="getAll.clearSelection">
        Clear {{ selected.length }} selected
      </button>
      <button class="primary" @click="create.ui.open">New pet</button>
    </PageHeading>
    <table>
      <thead>
        <tr>
          <td />
          <th v-for="column in columns" :key="column.key">{{ column.label }}</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="pet in items" :key="pet.id">
          <td>
            <input
              type="checkbox"
              :aria-label="`Select ${pet.name}`"
              :checked="getAll.isSelected(pet)"
              @change="getAll.toggleSelect(pet)"
            />
          </td>
          <td v-for="{ key } in columns" :key="key">
            <span :class="key === 'status' && ['badge', pet.status]">{{ pet[key] }}</span>
          </td>
          <td class="row end">
            <button :aria-label="`Edit ${pet.name}`" @click="update.ui.open(pet)">Edit</button>
            <button :aria-label="`Delete ${pet.name}`" @click="del.ui.open(pet)">Delete</button>
          </td>
        </tr>
      </tbody>
    </table>
    <PageButtons v-if="pagination" :pagination="pagination" />

    <PetDialog title="New pet" :form="create" />
    <PetDialog title="Edit pet" :form="update" />
    <ModalDialog
      :title="`Delete ${del.staged.value?.name ?? 'pet'}?`"
      :open="del.ui.isOpen.value"
      @close="del.cancel"
    >
      <p>This cannot be undone.</p>
      <div class="row end">
        <button @click="del.cancel">Keep</button>
        <button class="danger" @click="del.execute">Delete</button>
      </div>
    </ModalDialog>
  </div>
</template>
