export default defineNuxtPlugin(() => ({
  provide: {
    getApiHeaders: () => ({ 'X-Client': 'playground' }),
  },
}))
