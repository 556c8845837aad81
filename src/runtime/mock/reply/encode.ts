import { essence, isText } from '../../core/media.ts'
import { isContainer, isPlainObject } from '../../core/values.ts'
import { drawImage } from '../values/images.ts'

/** One grey pixel. Browsers go by an image's bytes, so it shows under any image type. */
const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGM4AwAAzgDN1GaQsAAAAABJRU5ErkJggg=='

function toText(value: unknown): string {
  return isContainer(value) ? JSON.stringify(value) : String(value ?? '')
}

function toXml(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => toXml(name, item)).join('')
  const tag = name.replace(/[^\w.-]|^[\d.-]/g, '_')
  const inside = isPlainObject(value)
    ? Object.entries(value)
        .map(([key, item]) => toXml(key, item))
        .join('')
    : toText(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  return `<${tag}>${inside}</${tag}>`
}

function toCsv(data: unknown): string {
  const rows = [data].flat().filter(isPlainObject)
  const columns = [...new Set(rows.flatMap(Object.keys))]
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))]
  const quote = (cell: unknown): string => `"${toText(cell).replaceAll('"', '""')}"`
  return lines.map((cells) => `${cells.map(quote).join()}\r\n`).join('')
}

/** A type that a reply can have, for a declared range such as `image/*`. */
export function concreteType(declared: string, isFile: boolean): string {
  const type = essence(declared)
  if (!type.includes('*')) return declared
  if (type === 'image/*') return 'image/png'
  if (type === 'text/*') return 'text/plain'
  return isFile ? 'application/octet-stream' : 'application/json'
}

/** Data in a media type other than JSON. `root` names the outermost element of XML. */
export function encode(data: unknown, mediaType: string, root = 'response'): BodyInit {
  const type = essence(mediaType)
  if (data instanceof Blob) return data
  if (type === 'image/svg+xml') return String(data).startsWith('<') ? String(data) : drawImage(200)
  if (type.startsWith('image/')) return Uint8Array.from(atob(PNG), (char) => char.charCodeAt(0))
  if (type.endsWith('xml') && !String(data).startsWith('<'))
    return toXml(root, Array.isArray(data) ? { item: data } : data)
  if (type === 'text/csv' && isContainer(data)) return toCsv(data)
  if (type.endsWith('urlencoded') && isPlainObject(data))
    return String(
      new URLSearchParams(Object.entries(data).map(([key, item]) => [key, toText(item)])),
    )
  // JSON is also YAML.
  return isText(type) ? toText(data) : new TextEncoder().encode(toText(data))
}
