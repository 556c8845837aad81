import { expect, it } from 'vitest'
import { generateCode } from '../../src/generators/index.ts'
import { documentOf, load } from '../support/documents.ts'

const document = documentOf({
  '/admin/users': { post: { operationId: 'addUser' } },
  '/admin/users/all': { get: { operationId: 'listUsers' } },
  '/pets': { get: { operationId: 'listPets' } },
})

const PLACES = {
  exclude: (globs) => [{ exclude: globs }, {}],
  'server.exclude': (globs) => [{}, { unrouted: globs }],
  'server.public': (globs) => [{}, { public: globs }],
  defaults: (globs) => [{}, { defaults: Object.fromEntries(globs.map((glob) => [glob, {}])) }],
}

async function generate([options, settings]) {
  const api = await load(document, options)
  return generateCode(api, { name: 'default', generators: [], routes: '/api', ...settings })
}

it.each(Object.keys(PLACES))('warns where /** in %s leaves its own path out', async (option) => {
  const warningsOf = async (...globs) => (await generate(PLACES[option](globs))).warnings
  expect(await warningsOf('/admin/users/**')).toEqual([
    `${option} has "/admin/users/**", which does not match /admin/users itself. ` +
      'To take both, write "/admin/users{,/**}".',
  ])
  expect(await warningsOf('/admin/users{,/**}')).toEqual([])
  expect(await warningsOf('/admin/users/**', 'addUser')).toEqual([])
})

it('suggests a glob that takes both', async () => {
  const { routes } = await generate(PLACES['server.exclude'](['/admin/users{,/**}']))
  expect(routes.map(({ id }) => id)).toEqual(['listPets'])
})
