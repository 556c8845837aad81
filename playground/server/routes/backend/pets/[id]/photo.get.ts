export default defineEventHandler((event) => {
  const photo = photos.get(Number(getRouterParam(event, 'id')))
  return photo ? new Response(photo) : problem(404, 'That pet has no photo.')
})
