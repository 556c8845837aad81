import { expect, it } from 'vitest'
import { validateOptions } from '../../src/nuxt/validate.ts'

function problemsOf(options) {
  const problems = []
  validateOptions(options, 'openapi', (problem) => problems.push(problem))
  return problems
}

it.each([
  ['baseUrl', 'runtimeConfig.public.apiBaseUrl'],
  ['serverRoutePath', 'openapi.server.dir'],
  ['enableBff', 'openapi.server.bff'],
  ['enableAutoGeneration', 'Remove it'],
  ['createUseAsyncDataConnectors', '"connectors" to openapi.generators'],
])("says what replaces hyperfetch's %s", (name, advice) => {
  expect(problemsOf({ [name]: true })).toEqual([expect.stringContaining(advice)])
})

it("takes a call's baseUrl for a misspelling", () => {
  expect(problemsOf({ defaults: { '**': { baseUrl: '/api' } } })).toEqual([
    expect.stringContaining('Did you mean "baseURL"?'),
  ])
})
