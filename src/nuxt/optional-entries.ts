import { join } from 'pathe'
import { findScript, ownerOf, readText } from '../generation/files.ts'
import type { Files } from '../generators/code.ts'
import { DEFAULT_API } from '../generators/settings.ts'
import { type ApiConfig, OPTIONAL_ENTRIES, type OptionalEntry } from './api-config.ts'

export const filesOfEntry = (entry: OptionalEntry): string[] => [`${entry}.js`, `${entry}.d.ts`]

/** A file of the user's that an import of the entry would find, or that is in the entry's place. */
function findUsersFile(dir: string, entry: OptionalEntry): string | undefined {
  const paths = [findScript(join(dir, entry)), join(dir, `${entry}.d.ts`)]
  return paths.find((path) => {
    const text = path && readText(path)
    return text !== undefined && !ownerOf(text)
  })
}

/** The entries whose names belong to another API, or to a file in the user's `output`. */
export function findTakenEntries(
  { dir, committed, settings }: ApiConfig,
  apiNames: string[],
  warn: (message: string) => void,
): OptionalEntry[] {
  return OPTIONAL_ENTRIES.filter((entry) => {
    if (settings.name === DEFAULT_API && apiNames.includes(entry)) return true
    const usersFile = committed && findUsersFile(dir, entry)
    if (usersFile)
      warn(`${usersFile} is yours, so our "${entry}" module is not written. Rename it to get both.`)
    return !!usersFile
  })
}

export function withoutEntries(files: Files, entries: OptionalEntry[]): Files {
  const leftOut = entries.flatMap(filesOfEntry)
  return Object.fromEntries(Object.entries(files).filter(([path]) => !leftOut.includes(path)))
}
