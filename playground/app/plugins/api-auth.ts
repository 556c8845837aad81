export default defineNuxtPlugin(() => {
  const { session, renew } = useVisitor()
  const auth = defineApiAuth({ credential: () => session.value?.token, refresh: renew })
  return { provide: { getApiAuth: () => auth } }
})
