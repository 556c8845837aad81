import { fingerprint, hash } from '../fingerprint.ts'

// A short page that is not the last may have been cut off early, or have had rows hidden from it.
// The next one starts right after the rows that came, so that none is skipped, and drops those that
// it then repeats. Its token holds its offset and the digests of the rows that may come again.

/** Equal numbers or texts need not be the same row. */
function digestOf(row: unknown): string {
  return Object(row) === row ? hash(fingerprint(row)) : ''
}

export function offsetIn(token: string): number {
  return Number.parseInt(token)
}

/** `missing` is how many rows short the page was. */
export function toOffsetToken(offset: number, rows: unknown[], missing: number): string {
  return [offset, ...(missing > 0 ? rows.slice(-missing) : []).map(digestOf)].join(' ')
}

export function withoutRepeats(rows: unknown[], token = ''): unknown[] {
  const seen = token.split(' ').slice(1).filter(Boolean)
  const first = seen.length ? rows.findIndex((row) => !seen.includes(digestOf(row))) : 0
  return first < 0 ? [] : rows.slice(first)
}
