import { modes } from '#build/openapi-checks.mjs'
import type { ValidateMode } from '../../core/types/errors.ts'
import { warnAboutDepartures } from '../dev/departures.ts'
import type { Call } from '../pipeline/call.ts'
import type { Decoded } from './decoded.ts'
import { refuseDepartures } from './refuse.ts'

export { addIssues } from './refuse.ts'

export function modeOf({ operation, options }: Call): ValidateMode {
  return options.validate ?? modes[operation.api.name] ?? false
}

/** A build holds only the schemas that the config asks for, so dev must not do more than it can. */
export function assertCheckable({ operation, options }: Call): void {
  const { validate = false } = options
  if (![false, 'warn', 'error'].includes(validate))
    throw new TypeError(`The option validate of ${operation.id} must be 'warn', 'error' or false.`)
  const configured = [modes[operation.api.name], operation.defaults?.options?.validate]
  if (validate !== 'error' || configured.includes('error')) return
  throw new TypeError(
    `A call of ${operation.id} has validate: 'error', but a build would lack its schemas. ` +
      `Set openapi.defaults to { '${operation.id}': { validate: 'error' } }.`,
  )
}

/** Compares a decoded response with the document. Only the mode `'error'` waits for the result. */
export function checkReply(call: Call, response: Decoded): Promise<void> | void {
  const mode = modeOf(call)
  if (mode === 'error') return refuseDepartures(call, response)
  if (import.meta.dev && mode === 'warn') warnAboutDepartures(call, response)
}
