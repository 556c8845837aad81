export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}

function percentEncode(char: string): string {
  const bytes = [...new TextEncoder().encode(char)]
  return bytes.map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`).join('')
}

/** Fixed text matches as written, and as a client may have encoded it. */
function characterPattern(char: string): string {
  return /[\w/-]/.test(char) ? char : `(?:${escapeRegExp(char)}|${percentEncode(char)})`
}

function segmentPattern(segment: string): string {
  // Values that share a segment are kept short, which bounds the search for where each ends.
  const hasSeveralValues = segment.split('{').length > 2
  const value = hasSeveralValues ? '([^/]{1,200}?)' : '([^/]+)'
  return segment.replace(/(\{[^}]+\})|./gu, (token, placeholder) =>
    placeholder ? value : characterPattern(token),
  )
}

/** Matches a document's path, with or without a final slash, and captures each path value. */
export function toPattern(path: string, flags?: string): RegExp {
  const segments = path.replace(/\/$/, '').split('/').map(segmentPattern)
  return new RegExp(`^${segments.join('/')}/?$`, flags)
}
