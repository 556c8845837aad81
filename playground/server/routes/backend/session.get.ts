export default defineEventHandler((event) => {
  const session = [...sessions.values()].find(
    ({ token }) => getHeader(event, 'authorization') === `Bearer ${token}`,
  )
  return session && session.expiresAt > Date.now()
    ? { name: session.name, renewals: session.renewals }
    : problem(401, 'The token has expired.')
})
