import { expect, it } from 'vitest'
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
