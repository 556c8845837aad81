import type { Input, OperationDetail } from '../../../generators/catalog/types.ts'
import type { Values } from '../../../runtime/core/operation.ts'

export const BODY_FIELD = 'body'

export function fieldOf({ group, name }: Input): string {
  return `${group} ${name}`
}

/** A field that is left empty gives nothing. */
function readField(given: FormDataEntryValue[], kind: Input['kind'], label: string): unknown {
  const filled = given.filter((value) => (typeof value === 'string' ? value : value.name))
  if (filled.length > 1) return filled
  if (kind !== 'json' || !filled[0]) return filled[0]
  try {
    return JSON.parse(filled[0] as string)
  } catch (cause) {
    throw new SyntaxError(`${label} is not valid JSON. ${(cause as Error).message}`, { cause })
  }
}

/** A form's values as the params of a call. */
export function readParams({ inputs, body }: OperationDetail, form: FormData): Values {
  const params: Values = {}
  for (const input of inputs) {
    const value = readField(form.getAll(fieldOf(input)), input.kind, `"${input.name}"`)
    if (value !== undefined)
      params[input.group] = { ...(params[input.group] as Values), [input.name]: value }
  }
  if (body?.kind) params.body = readField(form.getAll(BODY_FIELD), body.kind, 'The body')
  return params
}
