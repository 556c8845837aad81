import type { FieldStyle } from './operation.ts'
import { opaqueKind } from './text.ts'

export interface FormField {
  name: string
  value: unknown
  rules: FieldStyle
}

/** The fields that a form sends. It has no `null`, so servers read an empty value as that. */
export function formFields(body: unknown, fields?: Record<string, FieldStyle>): FormField[] {
  const kind = opaqueKind(body)
  if (kind)
    throw new TypeError(`The ${kind} in "body" cannot be sent as a form. Use a plain object.`)

  return Object.entries(body ?? {}).flatMap(([name, value]) => {
    const rules = fields?.[name] ?? {}
    if (value === null && rules.nullable) return { name, value: '', rules: {} }
    return value == null ? [] : { name, value, rules }
  })
}
