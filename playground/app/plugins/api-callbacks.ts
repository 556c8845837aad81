export default defineNuxtPlugin(() => {
  const { show } = useToasts()
  const rules = defineApiCallbacks({
    apis: ['default'],
    onError(error) {
      show((error.data as { message?: string } | undefined)?.message ?? error.message)
    },
  })
  return { provide: { getGlobalApiCallbacks: () => rules } }
})
