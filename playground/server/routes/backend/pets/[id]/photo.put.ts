export default defineEventHandler(async (event) => {
  const pet = findPet(event)
  if (!pet) return problem(404, 'No pet has that number.')
  const photo = (await readFormData(event)).get('photo')
  // An SVG could run a script on this origin.
  if (!(photo instanceof Blob) || !/^image\/(?:png|jpeg|webp|gif)$/.test(photo.type))
    return problem(422, 'Choose a PNG, JPEG, WebP or GIF.')
  photos.set(pet.id, photo)
  pet.photoUrl = `/backend/pets/${pet.id}/photo?version=${Date.now()}`
  return { size: photo.size }
})
