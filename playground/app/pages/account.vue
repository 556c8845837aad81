<script setup lang="ts">
const { isSignedIn, renewals, signIn, signOut } = useVisitor()
const name = ref('Guest')
const { data: profile } = await useFetchGetProfile({}, { enabled: isSignedIn })

const answers = ref(0)
async function askTenTimes(): Promise<void> {
  await Promise.all(
    Array.from({ length: 10 }, () => $fetchGetProfile({}, { onSuccess: () => answers.value++ })),
  )
}
</script>

<template>
  <div>
    <PageHeading title="Account" uses="getApiAuth: () => ({ credential, refresh })" />
    <div v-if="isSignedIn" class="card">
      <h2>Hello, {{ profile?.name }}</h2>
      <p>Your token lasts ten seconds. After that, ten requests at once share one renewal.</p>
      <p>Answers: {{ answers }}. Renewals: {{ renewals }}.</p>
      <div class="row">
        <button class="primary" @click="askTenTimes">Ask ten times</button>
        <button @click="signOut">Sign out</button>
      </div>
    </div>
    <form v-else class="card" @submit.prevent="signIn(name)">
      <label>Your name <input v-model="name" required /></label>
      <button class="primary">Sign in</button>
    </form>
  </div>
</template>
