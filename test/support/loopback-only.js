// Preloaded in a dev server, since Nuxt DevTools would ask the internet for newer versions.
const { fetch } = globalThis

globalThis.fetch = (input, init) => {
  const { hostname } = new URL(input.url ?? input)
  if (hostname === '127.0.0.1' || hostname === 'localhost') return fetch(input, init)
  return Promise.resolve(Response.json({}, { status: 403 }))
}
