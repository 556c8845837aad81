import { expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { createApp, page } from '../support/app.ts'
import { clientCode } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const TELLTALES = {
  getPet: /getPet/,
  getToy: /getToy/,
  multipart: /Content-Disposition/,
  pagination: /hasPrevPage/,
  minimatch: /globstar/i,
  zod: /ZodObject/,
  petSchema: /petOnlyField/,
  toySchema: /toyOnlyField/,
}

it.each([
  ['useFetchGetPet({ id: 1 })', ['getPet']],
  ['useFetchGetToy({ id: 1 }, { paginated: true })', ['getToy', 'pagination']],
  ['usePetsConnector()', ['getPet', 'zod', 'petSchema']],
])('ships only what %s needs', async (call, expected) => {
  const dir = createApp(
    { openapi: { generators: ['useFetch', 'useAsyncData', 'connectors'] } },
    { 'app/app.vue': page(call, '<p />') },
  )
  await runOrThrow(nuxt('build'), dir)
  const code = clientCode(dir)
  expect(Object.keys(TELLTALES).filter((name) => TELLTALES[name].test(code))).toEqual(expected)
})
