export default defineEventHandler(async (event) => {
  const pet = { ...(await readBody(event)), id: Math.max(0, ...pets.map(({ id }) => id)) + 1 }
  const refusal = refusePet(pet)
  if (refusal) return refusal
  pets.unshift(pet)
  return Response.json(pet, { status: 201 })
})
