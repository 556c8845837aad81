const common = { basePath: '/api', generators: ['useFetch', 'connectors', 'nuxtServer'] }

export default defineNuxtConfig({
  modules: ['nuxt-openapi-composables'],
  devtools: { enabled: false },
  compatibilityDate: '2026-12-01',
  openapi: {
    apis: {
      fastapi: { ...common, input: './fastapi.json' },
      nest: { ...common, input: './nest.json' },
      django: {
        ...common,
        input: './django.json',
        defaults: { '**': { credentials: 'include' } },
        server: { forwardCookies: true, forwardHeaders: ['x-csrftoken', 'referer'] },
      },
    },
  },
})
