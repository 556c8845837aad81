import { expect, it } from 'vitest'
import { scrub } from '../../src/runtime/server/scrub.ts'

it.each([
  ['/api', '/api/pets', '/api/pets'],
  ['/api/', '/api/pets', '/api/pets'],
  ['/api/v1', '/api/v1/pets', '/api/pets'],
  ['/api/v1', '/api/docs', '/api/docs'],
  ['/git/api', '/api/docs', '/api/docs'],
  // The document's own paths start with /api here, and so the route's path has it twice.
  ['', '/api/pets', '/api/api/pets'],
])('with the base path "%s", shows %s as %s', (root, path, shown) => {
  const upstream = { baseURL: `http://api.test${root}`, publicBase: '/api', hidden: [] }
  expect(scrub(`See http://api.test${path}.`, upstream)).toBe(`See ${shown}.`)
})

it('hides a token that comes back without its prefix', () => {
  const upstream = { baseURL: 'http://api.test', publicBase: '/api', hidden: ['Token 0123456789'] }
  expect(scrub('No key 0123456789', upstream)).toBe('No key hidden')
})
