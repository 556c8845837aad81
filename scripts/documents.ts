import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const isDocument = (name: string): boolean => /\.(?:json|ya?ml)$/.test(name)

/** The field that only an entry file has: at the start of a line, or anywhere in minified JSON. */
const VERSION_FIELD = /(?:^[^\w\n]*|[{,]")(?:openapi|swagger)"?\s*:/m

/** The documents in a folder, and the entry files in the folders inside it. */
export function findEntries(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name)
    if (!entry.isDirectory()) return isDocument(entry.name) ? [path] : []
    return readdirSync(path)
      .filter(isDocument)
      .map((name) => join(path, name))
      .filter((file) => VERSION_FIELD.test(readFileSync(file, 'utf8')))
  })
}
