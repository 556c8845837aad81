// Installs the package in new projects outside the checkout. Words on the command line select rows.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkInstall, type Setup } from './install-check.ts'
import { pack, root } from './package.ts'

const ROWS: Record<string, Partial<Setup>> = {
  'npm, Nuxt 4, TypeScript 5, in "mö dúl 猫"': {},
  'npm, from git': { source: `git+${pathToFileURL(root)}` },
  'npm, TypeScript 6, monorepo': { typescript: '6', layout: 'monorepo' },
  'npm, TypeScript 7': { typescript: '7' },
  'npm, no TypeScript': { typescript: false },
  'npm, Nuxt 3': { nuxt: '3' },
  'npm, oldest Nuxt 3': { nuxt: '3.21.0' },
  'npm, oldest Nuxt 4 and Node': { nuxt: '4.3.0', node: '22.18.0' },
  'pnpm, Nuxt 4': { manager: 'pnpm' },
  'pnpm, Nuxt 3, TypeScript 7': { manager: 'pnpm', nuxt: '3', typescript: '7' },
  'pnpm, from a layer': { manager: 'pnpm', layout: 'layer' },
}

const words = process.argv.slice(2)
const workspace = mkdtempSync(join(tmpdir(), 'nuxt-openapi-matrix-'))
const source = `file:${await pack(workspace)}`

for (const [index, [name, setup]] of Object.entries(ROWS).entries()) {
  if (words.length && !words.some((word) => name.includes(word))) continue
  const dir = join(workspace, /"(.+)"/.exec(name)?.[1] ?? String(index))
  try {
    console.log(`passed  ${name}: ${(await checkInstall(dir, { source, ...setup })).join(', ')}`)
    rmSync(dir, { recursive: true })
  } catch (error) {
    console.error(`FAILED  ${name}, kept in ${dir}\n${error}\n`)
    process.exitCode = 1
  }
}
if (!process.exitCode) rmSync(workspace, { recursive: true })
