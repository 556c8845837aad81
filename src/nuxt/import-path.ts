import { relative } from 'pathe'

/** How a file in `dir` imports `path`. */
export function relativeTo(dir: string, path: string): string {
  return relative(dir, path).replace(/^(?!\.\.\/)/, './')
}
