import { essence, isJson } from './media.ts'
import type { BodyEncoder, Operation, WireBody } from './operation.ts'
import { isPlainObject, toList, toText } from './values.ts'

export const json: BodyEncoder = (body) =>
  JSON.stringify(body, (key, value) => {
    if (value instanceof Blob)
      throw new TypeError(
        `The file in "${key}" cannot be sent as JSON. Use a media type that takes files.`,
      )
    return value
  })

/**
 * Text and binary types have no rule for writing an object, so the caller has to bring the bytes.
 */
export const verbatim: BodyEncoder = (body, mediaType) => {
  if (isPlainObject(body) || Array.isArray(body)) {
    throw new TypeError(
      `An object cannot be sent as ${mediaType}. Pass a string or a Blob, or set bodySerializer.`,
    )
  }
  return toText(body)
}

function isBinary(body: unknown): body is Blob | ArrayBuffer | ReadableStream {
  return (
    body instanceof Blob ||
    body instanceof ArrayBuffer ||
    body instanceof ReadableStream ||
    ArrayBuffer.isView(body)
  )
}

/**
 * Encodes a body for the media type that `headers` select, and leaves the right `content-type`
 * there.
 */
export function encodeBody(
  { bodies = {}, fields }: Operation,
  body: unknown,
  headers: Headers,
  serialized?: boolean,
): WireBody {
  const requested = headers.get('content-type')
  if (body instanceof FormData || body instanceof URLSearchParams) {
    // fetch names these itself, boundary included.
    headers.delete('content-type')
    return body
  }

  const types = Object.keys(bodies)
  const find = (type: string): string | undefined =>
    types.find((declared) => essence(declared) === essence(type))
  // An app-wide JSON content type must not mislabel a form or a file.
  const fits = (type: string): unknown =>
    requested && (find(requested) || isJson(requested) === isJson(type))
  if (isBinary(body)) {
    const own = (body as Blob).type
    const declared =
      (own && find(own)) ||
      (!serialized && types.find((type) => bodies[type] === verbatim)) ||
      types[0]!
    const isVague = /\*|^multipart/.test(declared)
    headers.set(
      'content-type',
      requested && (serialized || fits(declared) || !isJson(requested))
        ? requested
        : isVague
          ? own || 'application/octet-stream'
          : declared,
    )
    return body
  }

  const holdsFile = isPlainObject(body) && Object.values(body).flatMap(toList).some(isBinary)
  const form = holdsFile && types.find((type) => type.startsWith('multipart/'))
  const selected = form || (requested && find(requested)) || types[0]!
  const label = !form && fits(selected) ? requested! : selected
  const encoded = bodies[selected]!(body, label, fields?.[selected])
  headers.set(
    'content-type',
    encoded instanceof Blob ? encoded.type : label.includes('*') ? 'text/plain' : label,
  )
  return encoded
}
