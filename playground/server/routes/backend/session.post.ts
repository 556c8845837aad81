export default defineEventHandler(async (event) => openSession((await readBody(event)).name))
