export default defineEventHandler(async (event) => {
  const session = sessions.get((await readBody(event)).refreshToken)
  if (!session) return problem(401, 'Please sign in again.')
  sessions.delete(session.refreshToken)
  return openSession(session.name, session.renewals + 1)
})
