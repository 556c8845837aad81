import type { Api, Operation } from '../../document/model.ts'
import { quote } from '../code.ts'
import { departuresOf } from './departures.ts'

/** What an operation's entry in `$Operations` says about its pages. */
export function paginationFields(api: Api, operation: Operation): string[] {
  const { meta, request } = departuresOf(api, operation) ?? {}
  const dataKey = meta?.fields?.dataKey
  const names = Object.values(request?.params ?? {}).filter((name) => name !== false)
  // Only what a caller would otherwise have to give is worth naming.
  const supplied =
    request?.sendAs === 'body'
      ? ['body', ...names]
      : names.filter((name) => operation.parameters.some((it) => it.name === name && it.required))

  const fields = dataKey ? [`dataKey: ${quote(dataKey)}`] : []
  if (supplied.length) fields.push(`pageParams: ${supplied.map(quote).join(' | ')}`)
  return fields
}
