import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { UserError } from '../errors.ts'
import type { ApiOptions, MockOptions } from '../options.ts'

const VARIABLE = 'NUXT_OPENAPI_MOCK'

function readVariable(): boolean | undefined {
  const value = process.env[VARIABLE]
  if (!value) return undefined
  if (/^(?:1|true|0|false)$/.test(value)) return value === '1' || value === 'true'
  throw new UserError(`${VARIABLE} is "${value}". Use 1 or 0.`)
}

/** An API's mock options, if it is mocked in this run. `shared` is the top-level option. */
export function resolveMock(
  nuxt: Pick<Nuxt, 'options'>,
  own: ApiOptions['mock'],
  shared: ApiOptions['mock'],
): MockOptions | undefined {
  const isAskedFor = own !== false && (readVariable() ?? !!(own ?? shared))
  if (!isAskedFor) return undefined
  const options = [own, shared].find((each) => typeof each === 'object') ?? {}
  const { dev, test, _prepare } = nuxt.options
  // A stray TEST variable sets Nuxt's `test` in `nuxt build` too.
  const isTest = test && process.env.NODE_ENV !== 'production'
  return dev || isTest || _prepare || options.production ? options : undefined
}

export function mockDirOf(nuxt: Nuxt): string {
  return join(nuxt.options.buildDir, 'openapi-mock')
}
