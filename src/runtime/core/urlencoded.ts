import { type FormField, formFields } from './body.ts'
import { isJson } from './media.ts'
import type { BodyEncoder, FieldStyle } from './operation.ts'
import { styled } from './styles.ts'
import { toJson, toText } from './text.ts'
import { toList } from './values.ts'

function writeForm(
  body: unknown,
  fields: Record<string, FieldStyle> | undefined,
  writeField: (field: FormField) => string,
): string {
  if (typeof body === 'string') return body
  return formFields(body, fields).map(writeField).filter(Boolean).join('&')
}

function writePlainField({ name, value, rules: { contentType } }: FormField): string {
  const write = contentType && isJson(contentType) ? toJson : toText
  const pairs = toList(value).map((item) => [name, write(item, name)])
  return new URLSearchParams(pairs).toString()
}

function writeStyledField(field: FormField): string {
  const { name, value, rules } = field
  if (!rules.style) return writePlainField(field)
  return styled(name, value, rules, 'query').replaceAll('%20', '+')
}

export const urlencoded: BodyEncoder = (body, _mediaType, fields) =>
  writeForm(body, fields, writePlainField)

/** For a form with an `encoding`. It stands apart so that plain forms don't bundle the styles. */
export const styledUrlencoded: BodyEncoder = (body, _mediaType, fields) =>
  writeForm(body, fields, writeStyledField)

/** OpenAPI 3.2's `querystring` parameter, when it is a form. */
export function formQuery(_name: string, value: unknown): string {
  return writeForm(value, undefined, writePlainField)
}
