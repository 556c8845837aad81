import { cpSync, rmSync } from 'node:fs'
import { writeTree } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { fixture, nuxt } from './paths.ts'

/** Builds a fresh copy of a fixture in `dir`, with `files` added. */
export async function buildCopy(name, dir, files = {}) {
  rmSync(dir, { recursive: true, force: true })
  cpSync(fixture(name), dir, { recursive: true })
  writeTree(dir, files)
  await runOrThrow(nuxt('build'), dir)
}
