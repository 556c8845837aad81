export default defineNuxtPlugin(() => {
  const { show } = useToasts()
  const rules = defineApiCallbacks({
    apis: ['default'],
    onRequest: () => ({ headers: { 'X-Request-Id': crypto.randomUUID() } }),
    onError(error) {
      show((error.data as { message?: string } | undefined)?.message ?? error.message)
    },
  })
  return { provide: { getGlobalApiCallbacks: () => rules } }
})
