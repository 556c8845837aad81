export default defineNuxtConfig({
  modules: ['nuxt-openapi-composables'],
  compatibilityDate: '2026-12-01',
  openapi: {
    input: '../fixtures/app/openapi.yaml',
    generators: ['useFetch', 'useAsyncData', 'connectors'],
    apis: {
      v2: { input: '../fixtures/app/v2.yaml' },
      paged: { input: './paged.yaml', generators: ['useFetch', 'connectors'] },
    },
  },
})
