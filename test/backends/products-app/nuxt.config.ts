const generators = ['useFetch', 'connectors', 'nuxtServer']

export default defineNuxtConfig({
  modules: ['nuxt-openapi-composables'],
  devtools: { enabled: false },
  compatibilityDate: '2026-12-01',
  openapi: {
    apis: {
      gitea: {
        input: './gitea.json',
        generators,
        overlays: ['./gitea.overlay.yaml'],
        include: ['tag:issue', 'userCreateToken', 'userGetCurrent'],
        connectors: { resources: { issues: { idKey: 'number' } } },
        session: {
          signIn: 'userCreateToken',
          user: 'userGetCurrent',
          fields: { accessToken: 'sha1' },
          prefix: 'token ',
        },
      },
      directus: {
        input: './directus.json',
        generators,
        overlays: ['./directus.overlay.yaml'],
        include: ['tag:Items', 'login', 'refresh', 'logout', 'getMe'],
        session: {
          signIn: 'login',
          refresh: 'refresh',
          signOut: 'logout',
          user: 'getMe',
          prefix: 'Bearer ',
        },
      },
    },
  },
})
