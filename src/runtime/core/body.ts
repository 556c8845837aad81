import { essence, isJson } from './media.ts'
import type { BodyEncoder, Operation } from './operation.ts'
import { isPlainObject, toText } from './values.ts'

export const json: BodyEncoder = body => JSON.stringify(body)

/** Text and binary types have no rule for writing an object, so the caller has to bring the bytes. */
export const verbatim: BodyEncoder = (body, mediaType) => {
  if (isPlainObject(body) || Array.isArray(body)) {
    throw new TypeError(`An object cannot be sent as ${mediaType}. Pass a string or a Blob, or set bodySerializer.`)
  }
  return toText(body)
}

function isBinary(body: unknown): body is Blob | ArrayBuffer | ReadableStream {
  return body instanceof Blob || body instanceof ArrayBuffer || body instanceof ReadableStream || ArrayBuffer.isView(body)
}

/** Encodes a body for the media type that `headers` select, and leaves the right `content-type` there. */
export function encodeBody({ bodies = {}, fields }: Operation, body: unknown, headers: Headers): BodyInit {
  const requested = headers.get('content-type')
  if (body instanceof FormData || body instanceof URLSearchParams) {
    // fetch names these itself, boundary included.
    headers.delete('content-type')
    return body
  }

  const types = Object.keys(bodies)
  const find = (type: string): string | undefined => types.find(declared => essence(declared) === essence(type))
  if (isBinary(body)) {
    const own = (body as Blob).type
    const declared = (own && find(own)) || types.find(type => bodies[type] === verbatim) || types[0]!
    headers.set('content-type', requested ?? (/\*|^multipart/.test(declared) ? own || 'application/octet-stream' : declared))
    return body
  }

  const selected = (requested && find(requested)) || types[0]!
  // An app-wide JSON content type must not mislabel a form.
  const label = requested && (find(requested) || isJson(requested) === isJson(selected)) ? requested : selected
  const encoded = bodies[selected]!(body, label, fields?.[selected])
  headers.set('content-type', encoded instanceof Blob ? encoded.type : label.includes('*') ? 'text/plain' : label)
  return encoded
}
