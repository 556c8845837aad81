import { readFileSync } from 'node:fs'
import { checkNuxtCompatibility } from '@nuxt/kit'
import { expect, it } from 'vitest'
import { META } from '../../src/nuxt/meta.ts'
import { checkNode, checkNuxt } from '../../src/requirements.ts'

it.each([
  [checkNode, '20.19.0', '24.1.0'],
  [checkNode, '23.5.0', '22.18.0'],
  [checkNuxt, '3.17.0', '3.21.1'],
  [checkNuxt, '4.2.2', '4.7.1'],
  [checkNuxt, '6.0.0', '5.0.0-1.abc'],
])('names the version that is needed', (check, refused, accepted) => {
  expect(() => check(refused)).toThrow(
    new RegExp(`needs N.* \\d.*, and this is N\\w+ ${refused}\\.$`),
  )
  expect(() => check(accepted)).not.toThrow()
})

it.each(['3.21.0', '4.3.0', '4.7.1', '5.0.0-29830089.dc519522', '5.0.0'])(
  'tells Nuxt %s that it is supported',
  async (version) => {
    const nuxt = { _version: version, options: {}, callHook: () => {} }
    expect([...(await checkNuxtCompatibility(META.compatibility, nuxt))]).toEqual([])
  },
)

it('describes itself to the module registry', () => {
  const described = readFileSync(new URL('../../dist/module.json', import.meta.url), 'utf8')
  expect(JSON.parse(described)).toEqual(META)
})
