export default defineEventHandler(async (event) => {
  const [pet, body] = [findPet(event), await readBody(event)]
  if (!pet) return problem(404, 'No pet has that number.')
  return refusePet(body, pet) ?? Object.assign(pet, body, { id: pet.id, photoUrl: pet.photoUrl })
})
