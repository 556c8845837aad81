export default defineEventHandler(async (event) => {
  const session = sessions.get((await readBody(event)).refreshToken)
  return session
    ? openSession(session.name, session.refreshToken)
    : problem(401, 'Please sign in again.')
})
