// For `NUXT_OPENAPI_MOCK=1 npm start`. The rest of the API needs no handler.
export default defineApiMock({
  uploadPhoto: ({ params }) => ({ size: params.body.photo.size }),
  // The office's server routes look the session up, so it has to be a real one.
  signIn: ({ params }) => openSession(params.body.name),
  renewSession({ params: { body } }) {
    const name = sessions.get(body.refreshToken)?.name ?? 'Guest'
    return openSession(name, body.refreshToken)
  },
  getProfile({ request }) {
    const isBearer = ({ token }: { token: string }): boolean =>
      request.headers.get('authorization') === `Bearer ${token}`
    const session = [...sessions.values()].find(isBearer)
    if (session && session.expiresAt > Date.now()) return { name: session.name }
    return Response.json({ message: 'The token has expired.' }, { status: 401 })
  },
})
