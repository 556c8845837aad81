import { isJson } from './media.ts'

/** Gives nothing for an unknown charset, and with `fatal` for bytes that are not valid in it. */
function tryDecode(bytes: ArrayBuffer, charset?: string, fatal?: boolean): string | undefined {
  try {
    return new TextDecoder(charset, { fatal }).decode(bytes)
  } catch {
    return undefined
  }
}

/** The charset that a body names itself, by a byte-order mark or in an XML prolog. */
function ownCharset(bytes: ArrayBuffer): string | undefined {
  const start = String.fromCharCode(...new Uint8Array(bytes.slice(0, 100)))
  if (start.startsWith('\xFF\xFE')) return 'utf-16le'
  if (start.startsWith('\xFE\xFF')) return 'utf-16be'
  return /^<\?xml[^>]+encoding\s*=\s*["']([\w-]+)/.exec(start)?.[1]
}

export function decodeText(bytes: ArrayBuffer, mediaType: string): string {
  const label = /charset="?([\w-]+)/i.exec(mediaType)?.[1]
  // Servers often put their default charset on JSON that is really UTF-8.
  const mayBeUtf8 = !label || isJson(mediaType)
  const utf8 = mayBeUtf8 && tryDecode(bytes, 'utf-8', true)
  // UTF-16 can pass for UTF-8, with a zero beside each letter.
  if (utf8 && !utf8.includes('\0')) return utf8
  return tryDecode(bytes, label ?? ownCharset(bytes)) ?? tryDecode(bytes)!
}
