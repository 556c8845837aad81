import { fingerprint } from '../app/fingerprint.ts'
import { readField, withField } from '../core/fields.ts'
import { holdsFile } from '../core/values.ts'
import { type Accepts, isBlank } from './blanks.ts'
import type { FormDefinition } from './definition.ts'

/** `pages.*.scan` becomes `pages.0.scan`, `pages.1.scan` and so on. */
function expand(values: unknown, pattern: string): string[] {
  const star = pattern.indexOf('.*')
  if (star < 0) return [pattern]
  const list = readField(values, pattern.slice(0, star))
  if (!Array.isArray(list)) return []
  return list.flatMap((_, index) => expand(values, pattern.replace('.*', `.${index}`)))
}

/** The file fields that still hold what the API gave for them, such as a URL, and no new file. */
export function findKeptFiles(values: unknown, patterns: string[], stored: unknown): string[] {
  const isKept = (path: string): boolean => {
    const value = readField(values, path)
    const isEmpty = isBlank(value) || (Array.isArray(value) && !value.length)
    if (isEmpty || holdsFile(value)) return false
    return stored === undefined || fingerprint(value) === fingerprint(readField(stored, path))
  }
  return patterns.flatMap((pattern) => expand(values, pattern)).filter(isKept)
}

export function withoutKeptFiles(values: unknown, paths: string[]): unknown {
  return paths
    .filter((path) => readField(values, path) !== undefined)
    .reduce((result, path) => withField(result, path, undefined), values)
}

/** The part that can send a body. A PUT refuses one without its required file. */
export function partFor(part: FormDefinition, body: unknown): FormDefinition {
  const lacksFile = part.fields.some(
    ({ key, required }) =>
      required && part.files?.includes(key) && readField(body, key) === undefined,
  )
  return lacksFile && part.partial ? { ...part, operation: part.partial } : part
}

/** Leaves kept files out. Where one is required, an empty file stands in until it is validated. */
export function withStandIns(values: unknown, paths: string[], accepts: Accepts): unknown {
  let result = withoutKeptFiles(values, paths)
  for (const path of paths.filter((each) => !accepts(result, each))) {
    const kept = readField(values, path)
    result = withField(result, path, Array.isArray(kept) ? kept.map(() => new Blob()) : new Blob())
  }
  return result
}
