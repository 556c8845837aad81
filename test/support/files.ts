import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import { afterAll } from 'vitest'
import { root, writeTree } from '../../scripts/package.ts'
import { fixture } from './paths.ts'

export { writeTree }

const made = []
export const removeScratch = () =>
  made.splice(0).forEach((dir) => rmSync(dir, { recursive: true, force: true }))
afterAll(removeScratch)

export function readTree(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
  return Object.fromEntries(
    files.sort().map((file) => [relative(dir, file), readFileSync(file, 'utf8')]),
  )
}

/** A folder that lasts for the test file. It is inside this package by default, where the package's name resolves. */
export function scratch(files = {}, parent = join(root, '.tmp')) {
  mkdirSync(parent, { recursive: true })
  made.push(mkdtempSync(join(parent, 'test-')))
  return writeTree(made.at(-1), files)
}

/** A copy of a fixture to build in, without what an earlier build left there. */
export function copyFixture(name, parent) {
  const dir = scratch({}, parent)
  const isSource = (path) => !/[/\\](?:\.nuxt|\.output|node_modules)$/.test(path)
  cpSync(fixture(name), dir, { recursive: true, filter: isSource })
  return dir
}
