<script setup lang="ts">
const { petId } = defineProps<{ petId: number }>()
const sent = ref(0)

const { data, execute, status } = useFetchUploadPhoto(
  { petId: () => petId },
  {
    immediate: false,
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
  <div class="card">
    <label>Photo <input type="file" accept="image/*" @change="upload" /></label>
    <p v-if="status !== 'idle'" class="row">
      <progress aria-label="Upload" :value="sent" />
      <small v-if="status === 'success'">Received {{ data?.size }} bytes.</small>
    </p>
  </div>
</template>
