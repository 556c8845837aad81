import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { runOrThrow } from './processes.ts'

export const root = join(import.meta.dirname, '..')

/** Objects are written as JSON. */
export function writeTree(dir: string, files: Record<string, unknown>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content))
  }
  return dir
}

/** Packs the current build into `dir`, and returns the tarball's path. */
export async function pack(dir: string): Promise<string> {
  const output = await runOrThrow(['npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', dir], root)
  return join(dir, output.trim().split('\n').at(-1)!)
}
