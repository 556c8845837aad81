export default defineNuxtPlugin(() => {
  const { show } = useToasts()
  const rules = defineApiCallbacks({
    apis: ['default'],
    onRequest: () => ({ headers: { 'X-Request-Id': crypto.randomUUID() } }),
    onError(error, { method }) {
      // A page shows its own failed read, also in the server's HTML, where a toast comes too late.
      if (import.meta.client && method !== 'GET') show(error.summary)
    },
  })
  return { provide: { getGlobalApiCallbacks: () => rules } }
})
