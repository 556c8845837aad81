<script setup lang="ts">
const connector = await useDirectusItemsConnector(
  { filter: { status: { _eq: 'published' } }, sort: ['-id'], meta: '*' },
  { paginated: true, initialPerPage: 5, autoReload: true },
)
</script>

<template>
  <RowsScreen :connector />
</template>
