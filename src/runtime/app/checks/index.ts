import { modes } from '#build/openapi-checks.mjs'
import { decodeResponse } from '../../core/response.ts'
import type { ValidateMode } from '../../core/types/errors.ts'
import { warnAboutDepartures } from '../dev/departures.ts'
import { traceBody, traceHead } from '../dev/trace.ts'
import type { Call } from '../pipeline/call.ts'
import { type Decoded, toJson } from './decoded.ts'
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

/**
 * Decodes a response and compares it with the document. Only the mode `'error'` waits for that.
 * Dates are made last, so the log and the check see what came, even if that is no date.
 */
export async function decodeAndCheck(call: Call, response: Decoded, accept: string): Promise<void> {
  const { revive, ...operation } = call.operation
  const mode = modeOf(call)
  if (import.meta.dev) traceHead(call, response)
  response._data = await decodeResponse(operation, response, accept, call.options)

  const json = import.meta.dev || mode === 'error' ? toJson(call, response) : undefined
  if (import.meta.dev) traceBody(call, response, json)
  if (import.meta.dev && mode === 'warn') warnAboutDepartures(call, response, json)
  if (mode === 'error') await refuseDepartures(call, response, json)

  const type = response.headers.get('content-type') ?? accept
  if (revive)
    response._data = revive(operation, response._data, response, type, call.options.responseType)
}
