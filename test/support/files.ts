import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { afterAll } from 'vitest'
import { root } from './paths.ts'

const made = []
afterAll(() => made.forEach(dir => rmSync(dir, { recursive: true, force: true })))

/** Objects are written as JSON. */
export function writeTree(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content))
  }
  return dir
}

export function readTree(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter(entry => entry.isFile()).map(entry => join(entry.parentPath, entry.name))
  return Object.fromEntries(files.sort().map(file => [relative(dir, file), readFileSync(file, 'utf8')]))
}

/** A folder that lasts for the test file. It is inside this package by default, where the package's name resolves. */
export function scratch(files = {}, parent = join(root, '.tmp')) {
  mkdirSync(parent, { recursive: true })
  made.push(mkdtempSync(join(parent, 'test-')))
  return writeTree(made.at(-1), files)
}
