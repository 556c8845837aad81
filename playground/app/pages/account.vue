<script setup lang="ts">
const { user, signIn, signOut, refreshUser } = useApiSession()
const name = ref('Guest')

const answers = ref(0)
async function askTenTimes(): Promise<void> {
  await Promise.all(Array.from({ length: 10 }, () => $fetchGetProfile()))
  await refreshUser()
  answers.value += 10
}
</script>

<template>
  <div>
    <PageHeading title="Account" uses="useApiSession()" />
    <div v-if="user" class="card">
      <h2>Hello, {{ user.name }}</h2>
      <p>
        Your token stays on the server, and lasts ten seconds. After that, ten requests at once
        share one renewal.
      </p>
      <p>Answers: {{ answers }}. Renewals: {{ user.renewals }}.</p>
      <div class="row">
        <button class="primary" @click="askTenTimes">Ask ten times</button>
        <button @click="signOut">Sign out</button>
      </div>
    </div>
    <form v-else class="card" @submit.prevent="signIn({ body: { name } })">
      <label>Your name <input v-model="name" required /></label>
      <button class="primary">Sign in</button>
    </form>
  </div>
</template>
