export default defineNuxtPlugin(() => ({
  provide: {
    getApiHeaders: () => ({ 'X-Client': 'playground', 'X-Request-Id': crypto.randomUUID() }),
  },
}))
