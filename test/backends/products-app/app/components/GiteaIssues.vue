<script setup lang="ts">
const connector = await useGiteaIssuesConnector(
  { path: { owner: 'ada', repo: 'shop' }, query: { state: 'open' } },
  { paginated: true, initialPerPage: 5, autoReload: true },
)
</script>

<template>
  <RowsScreen :connector />
</template>
