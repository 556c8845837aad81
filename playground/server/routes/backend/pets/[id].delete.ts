export default defineEventHandler((event) => {
  const pet = findPet(event)
  if (pet) pets.splice(pets.indexOf(pet), 1)
  return null
})
