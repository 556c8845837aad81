import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { runOrThrow } from './processes.ts'

export const root = join(import.meta.dirname, '..')

/**
 * Source maps, and copying dependencies into `.output`, take two fifths of a build. They are left to
 * the playground and the install.
 */
export const QUICK_BUILD = { sourcemap: false, nitro: { externals: { trace: false } } }

/** Objects are written as JSON. */
export function writeTree(dir: string, files: Record<string, unknown>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(
      join(dir, path),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    )
  }
  return dir
}

/** Packs the current build into `dir`, and returns the tarball's path. */
export async function pack(dir: string): Promise<string> {
  // From a copy without scripts: npm 10 would run `prepare`, and rebuild under the feet of other tests.
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const copy = writeTree(join(dir, 'package'), { 'package.json': { ...manifest, scripts: {} } })
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true })
  const output = await runOrThrow(['npm', 'pack', '--silent', '--pack-destination', dir], copy)
  rmSync(copy, { recursive: true })
  return join(dir, output.trim().split('\n').at(-1)!)
}
