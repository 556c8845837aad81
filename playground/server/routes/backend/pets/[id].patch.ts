export default defineEventHandler(async (event) => {
  const [pet, { name }] = [findPet(event), await readBody(event)]
  if (!pet) return problem(404, 'No pet has that number.')
  return refusePet({ ...pet, name }, pet) ?? Object.assign(pet, { name })
})
