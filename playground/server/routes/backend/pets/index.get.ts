export default defineEventHandler((event) => {
  const { status, q = '', page = 1, per_page: size = 12 } = getQuery(event)
  const matching = pets
    .filter((pet) => !status || pet.status === status)
    .filter((pet) => pet.name.toLowerCase().includes(String(q).toLowerCase()))
  return {
    items: matching.slice((Number(page) - 1) * Number(size), Number(page) * Number(size)),
    total: matching.length,
  }
})
