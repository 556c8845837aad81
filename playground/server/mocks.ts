// For `NUXT_OPENAPI_MOCK=1 npm start`. The rest of the API needs no handler.
export default defineApiMock({
  uploadPhoto: ({ params }) => ({ size: params.body.photo.size }),
  // The office's routes go by this answer, and the mock alone would give it to anyone.
  getProfile: ({ request }) =>
    request.headers.has('authorization')
      ? { name: 'Guest', renewals: 0 }
      : Response.json({ message: 'Please sign in.' }, { status: 401 }),
})
