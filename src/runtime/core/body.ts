import { holdsFile, isBytes, isContainer, isPlainObject } from './values.ts'
import { essence, isJson } from './media.ts'
import type { BodyEncoder, FieldStyle, Operation, WireBody } from './operation.ts'
import { opaqueKind, toJson, toText } from './text.ts'

type Encoders = Record<string, BodyEncoder>

export const json: BodyEncoder = (body) => toJson(body, 'body')

/**
 * Text and binary types have no rule for writing an object, so the caller has to bring the bytes.
 */
export const verbatim: BodyEncoder = (body, mediaType) => {
  if (isContainer(body)) {
    throw new TypeError(
      `An object cannot be sent as ${mediaType}. Pass a string or a Blob, or set bodySerializer.`,
    )
  }
  return toText(body, 'body')
}

export function isBinary(
  body: unknown,
): body is Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer> | ReadableStream {
  return isBytes(body) || body instanceof ReadableStream
}

export function isForm(body: unknown): body is FormData | URLSearchParams {
  return body instanceof FormData || body instanceof URLSearchParams
}

/** The document's spelling of a media type, if it declares it. */
function findDeclared(encoders: Encoders, mediaType?: string | null): string | undefined {
  if (!mediaType) return undefined
  return Object.keys(encoders).find((declared) => essence(declared) === essence(mediaType))
}

/** An app-wide JSON content type must not mislabel a form or a file. */
function mayLabel(encoders: Encoders, requested: string, selected: string): boolean {
  return !!findDeclared(encoders, requested) || isJson(requested) === isJson(selected)
}

function labelOfBytes(
  encoders: Encoders,
  bytes: unknown,
  requested: string | null,
  serialized?: boolean,
): string {
  const own = (bytes as Blob).type
  const types = Object.keys(encoders)
  // What a bodySerializer wrote stands for the default type. Other bytes belong to a binary one.
  const binaryType = serialized ? undefined : types.find((type) => encoders[type] === verbatim)
  const selected = findDeclared(encoders, own) ?? binaryType ?? types[0]!

  if (requested && (serialized || !isJson(requested) || mayLabel(encoders, requested, selected)))
    return requested
  const isVague = /\*|^multipart/.test(selected)
  return isVague ? own || 'application/octet-stream' : selected
}

/** The multipart type that a body needs for its files, if it has any and the document has one. */
export function multipartFor({ bodies = {} }: Operation, body: unknown): string | undefined {
  const type = Object.keys(bodies).find((declared) => declared.startsWith('multipart/'))
  return type && isPlainObject(body) && holdsFile(body) ? type : undefined
}

/** The declared media type that a body of plain data is sent in. */
export function selectMediaType(
  operation: Operation,
  body: unknown,
  requested?: string | null,
): string {
  const { bodies = {} } = operation
  return multipartFor(operation, body) ?? findDeclared(bodies, requested) ?? Object.keys(bodies)[0]!
}

/**
 * Encodes a body for the media type that `headers` select, and leaves the right `content-type`
 * there.
 */
export function encodeBody(
  operation: Operation,
  body: unknown,
  headers: Headers,
  serialized?: boolean,
): WireBody {
  const { bodies: encoders = {}, fields } = operation
  const requested = headers.get('content-type')
  if (isForm(body)) {
    // fetch names these itself, boundary included.
    headers.delete('content-type')
    return body
  }
  if (isBinary(body)) {
    headers.set('content-type', labelOfBytes(encoders, body, requested, serialized))
    return body
  }

  const selected = selectMediaType(operation, body, requested)
  const keepsRequested =
    requested && !multipartFor(operation, body) && mayLabel(encoders, requested, selected)
  const label = keepsRequested ? requested : selected
  const encoded = encoders[selected]!(body, label, fields?.[selected])

  // A multipart body carries its boundary in its own type.
  if (encoded instanceof Blob) headers.set('content-type', encoded.type)
  else headers.set('content-type', label.includes('*') ? 'text/plain' : label)
  return encoded
}

export interface FormField {
  name: string
  value: unknown
  rules: FieldStyle
}

/**
 * The fields that a form sends. A form cannot hold `null`, so a nullable field sends an empty value
 * for it.
 */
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
