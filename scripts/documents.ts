import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const isDocument = (name: string): boolean => /\.(?:json|ya?ml)$/.test(name)

/** A folder inside the corpus is one document in many files, whose entry names its version. */
export function findEntries(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name)
    if (!entry.isDirectory()) return isDocument(entry.name) ? [path] : []
    return readdirSync(path)
      .filter(isDocument)
      .map((name) => join(path, name))
      .filter((file) => /^\W*(?:openapi|swagger)"?\s*:/m.test(readFileSync(file, 'utf8')))
  })
}
