import { flatten } from './brackets.ts'
import { holdsFile, isBytes, isContainer, toList } from './values.ts'
import { type FormField, formFields } from './body.ts'
import { isJson } from './media.ts'
import type { BodyEncoder } from './operation.ts'
import { itemsOf, refuseSeparator, styled } from './styles.ts'
import { toJson, toText } from './text.ts'

const ANY_BYTES = 'application/octet-stream'

interface Part {
  name: string
  content: Blob | string
  type?: string
  filename?: string
}

/** The types in an encoding's `contentType` that are not wildcards. */
function exactTypes(contentType: string): string[] {
  const listed = contentType.split(',').map((type) => type.trim())
  return listed.filter((type) => type && !type.includes('*'))
}

function filePart(
  name: string,
  file: Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer>,
  contentType: string,
): Part {
  const { type: own, name: filename = 'blob' } = file as File
  const [declared, another] = exactTypes(contentType)
  const allowsOnlyOne = declared && declared !== ANY_BYTES && !another && !contentType.includes('*')
  const type = allowsOnlyOne ? declared : own || declared || ANY_BYTES
  return { name, filename, type, content: new Blob([file]) }
}

function toPart(name: string, value: unknown, contentType = ''): Part {
  if (isBytes(value)) return filePart(name, value, contentType)
  const type = exactTypes(contentType)[0] ?? (isContainer(value) ? 'application/json' : undefined)
  // A string for a JSON part is taken as JSON that the caller has written.
  const write = type && isJson(type) && typeof value !== 'string' ? toJson : toText
  return { name, type, content: write(value, name) }
}

/** JSON cannot hold a file, so each value beside one becomes a part such as `pages[0][title]`. */
function nestedParts({ name, value }: FormField): Part[] {
  return flatten(name, value, 'indices')
    .filter(([, item]) => item !== undefined)
    .map(([path, item]) => toPart(path, item ?? ''))
}

function styledParts({ name, value, rules }: FormField): Part[] {
  // A part is not percent-encoded, so a comma inside an item would look like one between two.
  if (rules.style === 'form' && !rules.explode && isContainer(value))
    refuseSeparator(name, itemsOf(name, value, String), ',')
  const query = styled(name, value, { ...rules, allowReserved: false }, 'query')
  return [...new URLSearchParams(query)].map(([name, content]) => ({ name, content }))
}

function toParts(field: FormField): Part[] {
  const { name, value, rules } = field
  const items = toList(value)
  if (items.some((item) => isContainer(item) && holdsFile(item))) return nestedParts(field)
  if (rules.style && !items.some(isBytes)) return styledParts(field)
  return items.map((item) => toPart(name, item, rules.contentType))
}

/**
 * As browsers do:
 * https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#multipart-form-data
 */
function quote(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
}

function headOf({ name, type, filename }: Part): string {
  const file = filename === undefined ? '' : `; filename=${quote(filename)}`
  const disposition = `Content-Disposition: form-data; name=${quote(name)}${file}\r\n`
  return type ? `${disposition}Content-Type: ${type}\r\n` : disposition
}

/**
 * FormData can type a part only by making it a file, and servers then take a JSON part for an
 * upload.
 */
export const multipart: BodyEncoder = (body, mediaType, fields) => {
  const boundary = `part${crypto.getRandomValues(new Uint32Array(4)).join('')}`
  const parts = formFields(body, fields).flatMap(toParts)
  const chunks = parts.flatMap((part) => [
    `--${boundary}\r\n${headOf(part)}\r\n`,
    part.content,
    '\r\n',
  ])
  const type = `${mediaType.split(';')[0]}; boundary=${boundary}`
  return new Blob([...chunks, `--${boundary}--\r\n`], { type })
}
