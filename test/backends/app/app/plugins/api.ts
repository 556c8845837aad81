import * as django from '#openapi/django'
import * as fastapi from '#openapi/fastapi'
import * as nest from '#openapi/nest'

export default defineNuxtPlugin(() => {
  const token = useCookie('token')
  const auth = defineApiAuth({
    credential: (_scheme, { api }) => (api === 'django' ? undefined : token.value),
  })

  function getApiHeaders({ api }) {
    if (import.meta.server || api !== 'django') return {}
    return { 'X-CSRFToken': /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1] }
  }

  const signIn = {
    async Fastapi(body) {
      token.value = (await $fetchFastapiSignIn({ body })).access_token
    },
    async Nest(body) {
      token.value = (await $fetchNestAuthControllerSignIn({ body })).access_token
    },
    async Django(body) {
      await $fetchDjangoStartSession()
      await $fetchDjangoSignIn({ body })
    },
  }
  const lab = { ...django, ...fastapi, ...nest, signIn }
  return { provide: { lab, getApiHeaders, getApiAuth: () => auth } }
})
