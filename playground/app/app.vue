<script setup lang="ts">
const { toasts } = useToasts()
const links = {
  '/': 'Pets',
  '/gallery': 'Gallery',
  '/admin': 'Admin',
  '/live': 'Live',
  '/account': 'Account',
  '/office': 'Office',
}
</script>

<template>
  <header class="top">
    <strong>Petstore</strong>
    <nav>
      <NuxtLink v-for="(label, to) in links" :key="to" :to="to">{{ label }}</NuxtLink>
    </nav>
  </header>
  <main>
    <NuxtPage />
  </main>
  <div class="toasts" role="alert">
    <p v-for="toast in toasts" :key="toast">{{ toast }}</p>
  </div>
</template>
