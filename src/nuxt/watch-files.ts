import { existsSync, type FSWatcher, watch } from 'node:fs'
import { basename, dirname } from 'pathe'
import { codeOf } from '../errors.ts'

/**
 * The names to watch in each folder. Editors save by renaming, which would leave a file's watcher
 * on the old file, so its folder is watched. A watcher ends when its folder is removed, so the
 * parents are watched too: up to the project's root, or outside it up to the first that exists.
 */
function namesByFolder(files: string[], rootDir: string): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>()
  for (const file of files) {
    for (let path = file; path !== dirname(path); path = dirname(path)) {
      const folder = dirname(path)
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(basename(path)))
      if (!folder.startsWith(`${rootDir}/`) && existsSync(folder)) break
    }
  }
  return folders
}

/**
 * Calls `onChange` when a file, or a folder on the way to it, is saved, removed or made. After
 * that, watch anew. Returns the function that stops.
 */
export function watchFiles(
  files: string[],
  rootDir: string,
  onChange: () => void,
  onError: (error: unknown) => void,
): () => void {
  const watchers: FSWatcher[] = []
  const missing: string[] = []
  for (const [folder, names] of namesByFolder(files, rootDir)) {
    // A folder that is moved or removed reports its own name.
    const concerns = (name: string | null): boolean =>
      !name || names.has(name) || name === basename(folder)
    try {
      watchers.push(watch(folder, (_, name) => concerns(name) && onChange()).on('error', onError))
    } catch (error) {
      if (codeOf(error) === 'ENOENT') missing.push(folder)
      else onError(error)
    }
  }
  // One may have been made before the watcher of its parent began.
  if (missing.some(existsSync)) onChange()
  return () => watchers.forEach((watcher) => watcher.close())
}
