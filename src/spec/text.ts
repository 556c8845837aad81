import { isUtf8 } from 'node:buffer'
import { UserError } from '../errors.ts'

/** By the byte-order mark, else by where the zero bytes of a first ASCII character fall, as YAML specifies. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32'
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be'
}

function decodeLegacy(bytes: Uint8Array, name: string, warn: (message: string) => void): string {
  // Streaming avoids a fast path of some Node versions that reads this code page as Latin-1.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true })
  const lineOf = (index: number): number => text.slice(0, index).split('\n').length
  // Western text has its accents one or two at a time. Longer runs mean another code page; `Ã©` means UTF-8 mixed in.
  const doubtful = text.search(/[^\0-\x7F]{4}|[\x81\x8D\x8F\x90\x9D]|[ÂÃ][\xA0-\xBF]|^ï»¿/)
  if (doubtful >= 0)
    throw new UserError(
      `${name}:${lineOf(doubtful)} is not valid UTF-8, and its encoding cannot be told. Save the file as UTF-8.`,
    )
  warn(
    `${name}:${lineOf(text.search(/[^\0-\x7F]/))} is not UTF-8, and was read as Windows-1252. Save the file as UTF-8.`,
  )
  return text
}

/** A file's text, however it was saved. */
export function decodeText(
  bytes: Uint8Array,
  name: string,
  warn: (message: string) => void,
): string {
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex')
  if (/^(?:1f8b|504b0304)/.test(signature))
    throw new UserError(`${name} is a compressed archive. Unpack it, and use the document inside.`)
  const wide = wideEncoding(bytes)
  if (wide === 'utf-32')
    throw new UserError(`${name} is UTF-32 or not text. Save the document as UTF-8.`)
  const text =
    wide || isUtf8(bytes) ? new TextDecoder(wide).decode(bytes) : decodeLegacy(bytes, name, warn)
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith('\x1A') ? text.slice(0, -1) : text
}
