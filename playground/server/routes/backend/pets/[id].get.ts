export default defineEventHandler(
  (event) => findPet(event) ?? problem(404, 'No pet has that number.'),
)
