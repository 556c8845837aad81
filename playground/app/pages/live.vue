<script setup lang="ts">
const { items, status, open, close } = useStreamWatchActivity({}, { limit: 8 })
</script>

<template>
  <div>
    <PageHeading title="Live from the shop" uses="useStreamWatchActivity({}, { limit: 8 })">
      <span class="badge">{{ status }}</span>
      <button v-if="status === 'open'" @click="close">Pause</button>
      <button v-else @click="open">Listen</button>
    </PageHeading>
    <ol class="feed">
      <li v-for="{ data } in [...items].reverse()" :key="data.at" class="card row">
        <span :class="['avatar', data.species]" aria-hidden="true">{{ data.pet[0] }}</span>
        <p>
          <strong>{{ data.pet }}</strong> {{ data.action }}
        </p>
        <small>{{ new Date(data.at).toLocaleTimeString() }}</small>
      </li>
    </ol>
  </div>
</template>
