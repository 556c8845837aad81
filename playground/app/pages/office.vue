<script setup lang="ts">
const [{ data: suppliers }, { data: takings }] = await Promise.all([
  useFetchOfficeListSuppliers(),
  useFetchOfficeGetTakings(),
])
</script>

<template>
  <div>
    <PageHeading title="Back office" uses="generators: ['nuxtServer']" />
    <p v-if="takings" class="card">Today's takings are €{{ takings.euros }}.</p>
    <p v-else class="card">
      The server holds the office key. <NuxtLink to="/account">Sign in</NuxtLink> to see the takings
      and the discounts.
    </p>
    <table>
      <thead>
        <tr>
          <th>Supplier</th>
          <th>Goods</th>
          <th>Discount</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="supplier in suppliers" :key="supplier.id">
          <td>{{ supplier.name }}</td>
          <td>{{ supplier.goods }}</td>
          <td>{{ supplier.discount === undefined ? 'Staff only' : `${supplier.discount}%` }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
