export default defineEventHandler((event) => {
  const { status, page = 1, per_page: size = 12 } = getQuery(event)
  const matching = pets.filter((pet) => !status || pet.status === status)
  return {
    items: matching.slice((Number(page) - 1) * Number(size), Number(page) * Number(size)),
    total: matching.length,
  }
})
