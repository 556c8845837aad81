<script setup lang="ts">
const { $lab } = useNuxtApp()
const { backend } = useRoute().params

const usePets = $lab[`use${backend}PetsConnector`]
const usePhotos = $lab[`use${backend}PhotosConnector`]
const [pets, photos] = await Promise.all([
  usePets({ paginated: true, autoReload: true }),
  usePhotos({ autoReload: true, onUploadProgress: (progress) => ($lab.progress = progress) }),
])
Object.assign($lab, { backend, pets, photos })
</script>

<template>
  <pre>{{ pets.getAll.items.value.map(({ name }) => name).join() }}</pre>
</template>
