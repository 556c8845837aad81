import { encodeBody, selectMediaType } from '../body.ts'
import { holdsFile, isContainer, isPlainObject, mapValues, toList, type Values } from '../values.ts'
import { isJson } from '../media.ts'
import type { FieldStyle, Operation, ReplyParser, StyledParameter } from '../operation.ts'
import { type PlaceRule, ruleOfReply } from '../places.ts'
import { styled } from '../styles.ts'
import { toJson } from '../text.ts'
import { parseWithInt64, unquoteInt64 } from './json.ts'

/** Reads a reply, or one item of a stream, with its int64 values as strings. */
export const int64Parser: ReplyParser = ({ int64 }, response, mediaType, parse, isList) => {
  const rule = ruleOfReply(int64!, response, mediaType)
  return (text) => parseWithInt64(text, isList ? { items: rule } : rule, parse)
}

/** For a parameter whose `content` is JSON. Elsewhere in a URL, digits are digits. */
export const styledInt64: StyledParameter['write'] = (name, value, style, location) => {
  const json = unquoteInt64(toJson(value, name), (style as StyledParameter).int64)
  return styled(name, json, { ...style, contentType: undefined }, location)
}

/** A form writes an object as JSON. Each becomes that text here, and `fields` is told so. */
function withJsonFields(
  form: Values,
  rule: PlaceRule,
  fields: Record<string, FieldStyle>,
  isMultipart: boolean,
): Values {
  return mapValues(form, (value, name) => {
    const items = toList(value)
    const { style, contentType = 'application/json' } = fields[name] ?? {}
    if (style || !items.length || !items.every(isContainer) || holdsFile(value)) return value
    fields[name] = { contentType: isMultipart ? contentType : undefined }
    // The rule is the whole form's, so each item is written inside its field and then cut out.
    const [open, close] = Array.isArray(value) ? ['[', ']'] : ['', '']
    const [start, end] = [`{${JSON.stringify(name)}:${open}`, `${close}}`]
    return items.map((item) =>
      unquoteInt64(start + toJson(item, name) + end, rule).slice(start.length, -end.length),
    )
  })
}

/** `encodeBody`, with a number in JSON for each int64. */
export const encodeInt64Body: Operation['encode'] = (operation, body, headers, serialized) => {
  const type = selectMediaType(operation, body, headers.get('content-type'))
  const rule = operation.sentInt64![type]
  if (rule && !isJson(type) && isPlainObject(body)) {
    const fields = { ...operation.fields?.[type] }
    const form = withJsonFields(body, rule, fields, type.startsWith('multipart/'))
    return encodeBody({ ...operation, fields: { [type]: fields } }, form, headers)
  }
  const encoded = encodeBody(operation, body, headers, serialized)
  return isJson(type) && typeof encoded === 'string' ? unquoteInt64(encoded, rule) : encoded
}
