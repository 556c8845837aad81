<script setup lang="ts">
const { user, signIn, signOut } = useApiSession('directus')

const send = (email: string, password: string) => signIn({ body: { email, password } })
</script>

<template>
  <main v-if="user">
    <button @click="signOut">Sign out {{ user.data.email }}</button>
    <DirectusArticles />
  </main>
  <SignIn v-else :send />
</template>
