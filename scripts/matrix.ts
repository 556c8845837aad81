// Installs the package in new projects outside the checkout. Words on the command line select rows.
// With MATRIX_KEEP=<folder>, the runtime rows keep their installs there for the next run.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkInstall, type Setup } from './install-check.ts'
import { pack, root } from './package.ts'
import { checkRuntime, type RuntimeSetup } from './runtime-check.ts'

const ROWS: Record<string, Partial<Setup>> = {
  'npm, Nuxt 4, TypeScript 5, in "mö dúl 猫"': {},
  'npm, from git': { source: `git+${pathToFileURL(root)}` },
  'npm, TypeScript 6, monorepo': { typescript: '6', layout: 'monorepo' },
  'npm, TypeScript 7': { typescript: '7' },
  'npm, no TypeScript': { typescript: false },
  'npm, Nuxt 3': { nuxt: '3' },
  'npm, oldest Nuxt 3': { nuxt: '3.21.0' },
  'npm, oldest Nuxt 4 and Node': { nuxt: '4.3.0', node: '22.18.0' },
  'npm 10, Nuxt 4': { manager: 'npm10' },
  'pnpm, Nuxt 4': { manager: 'pnpm' },
  'pnpm, Nuxt 3, TypeScript 7': { manager: 'pnpm', nuxt: '3', typescript: '7' },
  'pnpm, from a layer': { manager: 'pnpm', layout: 'layer' },
}

const SERVER: RuntimeSetup['steps'] = ['app', 'proxy', 'session']
const BUILDER: RuntimeSetup['steps'] = ['typecheck', 'app', 'dev']

const RUNTIME_ROWS: Record<string, RuntimeSetup> = {
  'compatibilityVersion 5': {
    toolchain: 'nuxt4',
    config: ['future.compatibilityVersion=5'],
    steps: ['typecheck', 'app'],
  },
  'Nitro 2 on workerd': { toolchain: 'nuxt4', runtime: 'workerd', steps: SERVER },
  'Nitro 2 on Bun': { toolchain: 'nuxt4', runtime: 'bun', steps: SERVER },
  'component tests': { toolchain: 'nuxt4', steps: ['typecheck', 'components'] },
  'Nuxt 5 on Node': { toolchain: 'nuxt5', steps: [...BUILDER, 'proxy', 'session'] },
  'Nuxt 5 on workerd': { toolchain: 'nuxt5', runtime: 'workerd', steps: SERVER },
  'Nuxt 5 on Bun': { toolchain: 'nuxt5', runtime: 'bun', steps: SERVER },
  webpack: { toolchain: 'builders', config: ['builder=webpack'], steps: BUILDER },
  Rspack: { toolchain: 'builders', config: ['builder=rspack'], steps: BUILDER },
}

const words = process.argv.slice(2)
const isSelected = ([name]: [string, unknown]): boolean =>
  !words.length || words.some((word) => name.includes(word))
if (![...Object.entries(ROWS), ...Object.entries(RUNTIME_ROWS)].some(isSelected))
  throw new Error(`No row has any of these in its name: ${words.join(', ')}.`)

const workspace = mkdtempSync(join(tmpdir(), 'nuxt-openapi-matrix-'))
const source = `file:${await pack(workspace)}`
const toolchains = resolve(process.env.MATRIX_KEEP ?? workspace)

async function report(name: string, dir: string, check: () => Promise<string[]>): Promise<boolean> {
  try {
    console.log(`passed  ${name}: ${(await check()).join(', ')}`)
    return true
  } catch (error) {
    console.error(`FAILED  ${name}, kept in ${dir}\n${error}\n`)
    process.exitCode = 1
    return false
  }
}

for (const [name, setup] of Object.entries(RUNTIME_ROWS).filter(isSelected)) {
  const dir = join(toolchains, setup.toolchain, name.replaceAll(' ', '-'))
  await report(name, `${dir}*`, () => checkRuntime(dir, source, setup))
}
for (const [index, [name, setup]] of Object.entries(ROWS).filter(isSelected).entries()) {
  const dir = join(workspace, /"(.+)"/.exec(name)?.[1] ?? String(index))
  if (await report(name, dir, () => checkInstall(dir, { source, ...setup })))
    rmSync(dir, { recursive: true })
}
if (!process.exitCode) rmSync(workspace, { recursive: true })
