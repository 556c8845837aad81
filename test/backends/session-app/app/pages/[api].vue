<script setup lang="ts">
const { api } = useRoute().params
const [readPet, createPet] = {
  fastapi: [
    () => useFetchFastapiReadPetApiPetsPetIdGet({ path: { pet_id: 1 } }),
    $fetchFastapiCreatePetApiPetsPost,
  ],
  authtoken: [() => useFetchAuthtokenPetsRetrieve({ path: { id: 1 } }), $fetchAuthtokenPetsCreate],
  simplejwt: [() => useFetchSimplejwtPetsRetrieve({ path: { id: 1 } }), $fetchSimplejwtPetsCreate],
  nest: [
    () => useFetchNestPetsControllerFindOne({ path: { id: '1' } }),
    $fetchNestPetsControllerCreate,
  ],
}[api]

const { user, signIn, signOut } = useApiSession(api)
const { data: pet } = await readPet()
onMounted(() => Object.assign(window, { signIn, signOut, createPet }))
</script>

<template>
  <main>{{ user?.username ?? 'nobody' }} sees {{ pet?.name ?? 'nothing' }}</main>
</template>
