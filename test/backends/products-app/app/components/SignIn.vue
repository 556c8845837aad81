<script setup lang="ts">
const { send } = defineProps<{ send: (name: string, password: string) => Promise<unknown> }>()
const name = ref('')
const password = ref('')
const refusal = ref()

const submit = () => send(name.value, password.value).catch((error) => (refusal.value = error))
</script>

<template>
  <form @submit.prevent="submit">
    <label>Name <input v-model="name" /></label>
    <label>Password <input v-model="password" type="password" /></label>
    <p v-if="refusal" role="alert">Refused with {{ refusal.status }}</p>
    <button>Sign in</button>
  </form>
</template>
