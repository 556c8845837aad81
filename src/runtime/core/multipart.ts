import { isJson } from './media.ts'
import type { BodyEncoder, Style, Values } from './operation.ts'
import { styled } from './styles.ts'
import { isPlainObject, toList, toText } from './values.ts'

interface Part {
  name: string
  content: Blob | string
  type?: string
  filename?: string
}

function isBytes(value: unknown): value is BlobPart {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)
}

function toPart(name: string, value: unknown, contentType = ''): Part {
  const choices = contentType
    .split(',')
    .map((type) => type.trim())
    .filter((type) => type && !type.includes('*'))
  if (isBytes(value)) {
    const { type: own, name: filename = 'blob' } = value as File
    const declared =
      choices.length === 1 &&
      choices[0] !== 'application/octet-stream' &&
      !contentType.includes('*')
    return {
      name,
      filename,
      content: new Blob([value]),
      type: declared ? choices[0] : own || choices[0] || 'application/octet-stream',
    }
  }
  const type =
    choices[0] ?? (isPlainObject(value) || Array.isArray(value) ? 'application/json' : undefined)
  return {
    name,
    type,
    content:
      type && isJson(type) && typeof value !== 'string' ? JSON.stringify(value) : toText(value),
  }
}

function toParts(name: string, value: unknown, field: Style = {}): Part[] {
  const items = toList(value)
  if (!field.style || !items.length || items.some(isBytes))
    return items.map((item) => toPart(name, item, field.contentType))
  const pairs = new URLSearchParams(
    styled(name, value, { ...field, allowReserved: false }, 'query'),
  )
  return [...pairs].map(([name, content]) => ({ name, content }))
}

/**
 * As browsers do:
 * https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#multipart-form-data
 */
function quote(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
}

/**
 * FormData can type a part only by making it a file, and servers then take a JSON part for an
 * upload.
 */
export const multipart: BodyEncoder = (body, mediaType, fields) => {
  const boundary = `part${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const chunks = Object.entries((body as Values) ?? {})
    .flatMap(([name, value]) => toParts(name, value, fields?.[name]))
    .flatMap(({ name, content, type, filename }) => [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`,
      filename === undefined ? '' : `; filename=${quote(filename)}`,
      type ? `\r\nContent-Type: ${type}` : '',
      '\r\n\r\n',
      content,
      '\r\n',
    ])
  return new Blob([...chunks, `--${boundary}--\r\n`], {
    type: `${mediaType.split(';')[0]}; boundary=${boundary}`,
  })
}
