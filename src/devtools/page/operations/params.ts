import type { Input, OperationDetail } from '../../../generators/catalog/types.ts'
import { isJson } from '../../../runtime/core/media.ts'
import type { Values } from '../../../runtime/core/values.ts'
import type { FormRequest } from '../../../runtime/devtools/bridge.ts'
import { parseExactly } from '../../../runtime/devtools/exact-json.ts'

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
    return parseExactly(filled[0] as string)
  } catch (cause) {
    throw new SyntaxError(`${label} is not valid JSON. ${(cause as Error).message}`, { cause })
  }
}

/** A form's values as a call's. */
export function readForm(
  { inputs, body }: OperationDetail,
  form: FormData,
): Pick<FormRequest, 'params' | 'json'> {
  const params: Values = {}
  for (const input of inputs) {
    const value = readField(form.getAll(fieldOf(input)), input.kind, `"${input.name}"`)
    if (value !== undefined)
      params[input.group] = { ...(params[input.group] as Values), [input.name]: value }
  }
  if (body?.kind) params.body = readField(form.getAll(BODY_FIELD), body.kind, 'The body')
  // Parsing would round a long number, so a JSON body that has one is also passed on as typed.
  const text = body && isJson(body.mediaType) ? String(form.get(BODY_FIELD) ?? '') : ''
  return { params, json: /(?<![\w".])\d{16}/.test(text) ? text : undefined }
}
