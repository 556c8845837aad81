import type { GlobMatcher } from '../core/select.ts'

// minimatch weighs half as much as this whole runtime, and most globs are names and stars. Those
// are matched here, so that no call depends on a download for them.

const NEEDS_MINIMATCH = /[?[\]{}()!#\\]|\/\/|(?:^|\/)\.\.?(?:\/|$)/

/** A star matches no `.` or `..`. */
const NOT_DOTS = '(?!\\.\\.?(?:/|$))'

let minimatch: GlobMatcher | undefined

function toPattern(segment: string, index: number, segments: string[]): string {
  const isLast = index === segments.length - 1
  if (segment === '**') return isLast ? `(?:${NOT_DOTS}[^/]*(?:/|$))*` : `(?:${NOT_DOTS}[^/]*/)*`
  const start = segment.includes('*') ? `${NOT_DOTS}(?=[^/])` : ''
  return start + segment.replace(/[.+^$|]/g, '\\$&').replace(/\*+/g, '[^/]*') + (isLast ? '' : '/')
}

/** As minimatch with `dot: true`. It is `undefined` for a glob that waits for `loadGlobs`. */
export function matchGlob(text: string, glob: string): boolean | undefined {
  if (NEEDS_MINIMATCH.test(glob)) return minimatch?.(text, glob, { dot: true })
  const pattern = glob.split('/').map(toPattern).join('')
  return new RegExp(`^${pattern}/?$`).test(text.replace(/\/+/g, '/'))
}

/** A glob that cannot be read names everything, since one request too many shows nothing wrong. */
export function mayMatch(text: string, glob: string): boolean {
  return matchGlob(text, glob) ?? true
}

/** Downloads minimatch if one of the globs needs it. A failure is logged and does not reject. */
export function loadGlobs(globs: readonly string[]): Promise<void> | undefined {
  if (minimatch || !globs.some((glob) => NEEDS_MINIMATCH.test(glob))) return undefined
  return import('./minimatch.ts').then(
    (module) => void (minimatch = module.minimatch),
    (error) => console.error(`[openapi] Could not load the code for ${globs.join(', ')}.`, error),
  )
}
