import { isUtf8 } from 'node:buffer'
import { UserError } from '../errors.ts'

/** The first bytes of gzip and zip, in hex. */
const ARCHIVE = /^(?:1f8b|504b0304)/
const NOT_ASCII = /[^\0-\x7F]/

/** Signs that text which was read as Windows-1252 is something else. */
const NOT_WESTERN = new RegExp(
  [
    // Western text has its accents one or two at a time.
    /[^\0-\x7F]{4}/,
    // Bytes that the code page does not use.
    /[\x81\x8D\x8F\x90\x9D]/,
    // UTF-8's accents and byte-order mark.
    /[ÂÃ][\xA0-\xBF]|^ï»¿/,
  ]
    .map(({ source }) => source)
    .join('|'),
)

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split('\n').length
}

/**
 * By the byte-order mark, else by where the zero bytes of a first ASCII character fall, as YAML
 * specifies.
 */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32'
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be'
}

function decodeLegacy(bytes: Uint8Array, name: string, warn: (message: string) => void): string {
  // Streaming avoids a fast path of some Node versions that reads this code page as Latin-1.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true })
  const doubtful = text.search(NOT_WESTERN)
  if (doubtful >= 0)
    throw new UserError(
      `${name}:${lineAt(text, doubtful)} is not valid UTF-8, and its encoding cannot be told. ` +
        'Save the file as UTF-8.',
    )
  warn(
    `${name}:${lineAt(text, text.search(NOT_ASCII))} is not UTF-8, and was read as Windows-1252. ` +
      'Save the file as UTF-8.',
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
  if (ARCHIVE.test(signature))
    throw new UserError(`${name} is a compressed archive. Unpack it, and use the document inside.`)
  const wide = wideEncoding(bytes)
  if (wide === 'utf-32')
    throw new UserError(`${name} is UTF-32 or not text. Save the document as UTF-8.`)
  const text =
    wide || isUtf8(bytes) ? new TextDecoder(wide).decode(bytes) : decodeLegacy(bytes, name, warn)
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith('\x1A') ? text.slice(0, -1) : text
}
