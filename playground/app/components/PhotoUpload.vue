<script setup lang="ts">
const { petId } = defineProps<{ petId: number }>()
const sent = ref(0)

const { data, error, execute, status } = useFetchUploadPhoto(
  { petId: () => petId },
  {
    immediate: false,
    invalidate: ['getPetById', 'listPets'],
    skipGlobalCallbacks: ['onError'],
    onUploadProgress: ({ loaded, total }) => (sent.value = total ? loaded / total : 0),
  },
)

function upload({ target }: Event): void {
  const [photo] = (target as HTMLInputElement).files!
  if (!photo) return
  sent.value = 0
  execute({ body: { photo } })
}
</script>

<template>
  <div class="card stack">
    <label>Photo <input type="file" accept="image/*" @change="upload" /></label>
    <progress v-if="status === 'pending'" aria-label="Upload" :value="sent" />
    <small v-else-if="error" class="error" role="alert">{{ error.summary }}</small>
    <small v-else-if="data">Received {{ data.size }} bytes.</small>
  </div>
</template>
