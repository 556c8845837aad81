import { isJson } from './media.ts'
import type { BodyEncoder, Style, Values } from './operation.ts'
import { styled } from './styles.ts'
import { toList, toText } from './values.ts'

function encodeFields(body: unknown, write: (name: string, value: unknown) => string): string {
  if (typeof body === 'string') return body
  return Object.entries((body as Values) ?? {})
    .map(([name, value]) => (value == null ? '' : write(name, value)))
    .filter(Boolean)
    .join('&')
}

function plainField(name: string, value: unknown, contentType?: string): string {
  const write = contentType && isJson(contentType) ? JSON.stringify : toText
  return new URLSearchParams(toList(value).map((item) => [name, write(item)])).toString()
}

export const urlencoded: BodyEncoder = (body) => encodeFields(body, plainField)

/** For a form with an `encoding`. It stands apart so that plain forms don't bundle the styles. */
export const styledUrlencoded: BodyEncoder = (body, _mediaType, fields) =>
  encodeFields(body, (name, value) => {
    const field: Style = fields?.[name] ?? {}
    return field.style
      ? styled(name, value, field, 'query').replaceAll('%20', '+')
      : plainField(name, value, field.contentType)
  })

/** OpenAPI 3.2's `querystring` parameter, when it is a form. */
export function formQuery(_name: string, value: unknown): string {
  return encodeFields(value, plainField)
}
