export default defineEventHandler(async (event) => {
  if (!findPet(event)) return problem(404, 'No pet has that number.')
  const photo = (await readFormData(event)).get('photo')
  return photo instanceof Blob ? { size: photo.size } : problem(422, 'Choose a photo.')
})
