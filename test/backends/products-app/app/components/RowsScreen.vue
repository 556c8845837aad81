<script setup lang="ts">
const { connector } = defineProps<{ connector: object }>()
const { getAll, create, update, del } = reactive(connector)
</script>

<template>
  <button @click="create.ui.open()">Add</button>
  <ul>
    <li v-for="row in getAll.items" :key="row.id">
      <span>{{ row.title }}</span>
      <button @click="update.ui.open(row)">Edit</button>
      <button @click="del.ui.open(row)">Delete</button>
    </li>
  </ul>
  <output>
    {{ getAll.pagination.currentPage }} of {{ getAll.pagination.totalPages }},
    {{ getAll.pagination.total }} rows
  </output>
  <button :disabled="!getAll.pagination.hasNextPage" @click="getAll.nextPage()">Next</button>

  <template v-for="(form, name) in { create, update }" :key="name">
    <form v-if="form.ui.isOpen" @submit.prevent="form.execute()">
      <label v-for="{ key, label } in form.fields" :key="key">
        {{ label }} <input v-model="form.model[key]" />
      </label>
      <p v-for="(messages, key) in form.errors" :key="key" role="alert">
        {{ key }}: {{ messages[0] }}
      </p>
      <p v-if="form.error && !form.hasErrors" role="alert">{{ form.error.message }}</p>
      <button>Save</button>
    </form>
  </template>
  <button v-if="del.ui.isOpen" @click="del.execute()">Confirm</button>
</template>
