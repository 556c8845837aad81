const common = { basePath: '/api', generators: ['useFetch', 'nuxtServer'] }

export default defineNuxtConfig({
  modules: ['nuxt-openapi-composables'],
  devtools: { enabled: false },
  compatibilityDate: '2026-12-01',
  openapi: {
    apis: {
      fastapi: {
        ...common,
        input: './fastapi.json',
        session: { signIn: 'signIn', user: 'read_me_api_users_me_get' },
      },
      authtoken: {
        ...common,
        input: './authtoken.json',
        session: { signIn: 'token_create', user: 'me_retrieve', prefix: 'Token ' },
      },
      simplejwt: {
        ...common,
        input: './simplejwt.json',
        session: {
          signIn: 'token_create',
          refresh: 'token_refresh_create',
          signOut: 'token_blacklist_create',
          user: 'me_retrieve',
        },
      },
      nest: {
        ...common,
        input: './nest.json',
        session: { signIn: 'AuthController_signIn', user: 'AuthController_profile' },
      },
    },
  },
})
