<script setup lang="ts">
const { user, signIn, signOut } = useApiSession('gitea')

const send = (username: string, password: string) =>
  signIn({
    path: { username },
    headers: { Authorization: `Basic ${btoa(`${username}:${password}`)}` },
    body: { name: crypto.randomUUID(), scopes: ['read:user', 'write:issue'] },
  })
</script>

<template>
  <main v-if="user">
    <button @click="signOut">Sign out {{ user.email }}</button>
    <GiteaIssues />
  </main>
  <SignIn v-else :send />
</template>
