export default defineNuxtConfig({
  modules: ['nuxt-openapi-composables'],
  devtools: { enabled: false },
  app: {
    head: { title: 'Petstore', htmlAttrs: { lang: 'en' }, link: [{ rel: 'icon', href: 'data:,' }] },
  },
  css: ['~/assets/main.css'],
  runtimeConfig: {
    apiBaseUrl: '/backend',
    officeApiBaseUrl: '/backend/office',
    officeApiSecret: 'playground-office-key',
  },
  compatibilityDate: '2026-12-01',
  // Here the module is linked, so Vite would find its dependency late and say so.
  vite: { optimizeDeps: { include: ['eventsource-parser'] } },
  telemetry: false,
  openapi: {
    generators: ['useFetch', 'useAsyncData', 'connectors', 'nuxtServer'],
    server: { forwardHeaders: ['x-client', 'x-request-id'] },
    session: { signIn: 'signIn', refresh: 'renewSession', user: 'getProfile' },
    apis: {
      office: {
        input: './office.yaml',
        generators: ['useFetch', 'nuxtServer'],
        server: { bff: true, public: ['listSuppliers'] },
      },
    },
  },
})
