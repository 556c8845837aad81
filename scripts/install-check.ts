import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { root, writeTree } from './package.ts'
import { runOrThrow, serve } from './processes.ts'

export interface Setup {
  /** What the app depends on: a tarball or a git URL. */
  source: string
  manager?: 'npm' | 'npm10' | 'pnpm'
  nuxt?: string
  /** `false` for an app without TypeScript. */
  typescript?: string | false
  node?: string
  layout?: 'plain' | 'monorepo' | 'layer'
}

const PACKAGE = 'nuxt-openapi-composables'
const OPENAPI = `modules: ['${PACKAGE}'], openapi: { input: './pets.yaml', generators: ['useFetch', 'useAsyncData', 'nuxtServer'] }`

const PAGE = `<script setup lang="ts">
const { data: pet } = await useFetchGetPetById({ petId: 1 }, { pick: ['name'] })
const { data: raw } = await useAsyncDataGetPetByIdRaw({ petId: 2 })
const { data: pets, pagination } = await useFetchListPets({}, { paginated: true, paginationConfig: { meta: { fields: { dataKey: 'items' } } } })
// @ts-expect-error pick dropped it, which shows that the types are real
void pet.value?.age
</script>

<template><p>{{ pet?.name }} {{ raw?.status }} {{ pets?.[0]?.name }} {{ pagination.total }}</p></template>
`
const SHOWN = '<p>Biscuit 200 Waffle 1</p>'

/** Writes the project, and returns the folder of its app. */
function writeProject(
  dir: string,
  { source, manager, nuxt = '4', typescript = '5', node, layout }: Setup,
): string {
  const own = { [PACKAGE]: source }
  const tools = {
    nuxt,
    ...(typescript && { typescript: typescript, 'vue-tsc': '3' }),
    ...(node && { node }),
  }
  const manifest = (name: string, dependencies: object): object => ({
    name,
    version: '1.0.0',
    private: true,
    type: 'module',
    dependencies,
  })
  const nested = layout === 'monorepo' || layout === 'layer'
  const app = join(dir, nested ? 'packages/app' : '')
  const owner = layout === 'layer' ? join(dir, 'packages/base') : app

  if (layout === 'layer')
    writeTree(owner, { 'package.json': { ...manifest('base', own), main: 'nuxt.config.ts' } })
  writeTree(owner, {
    'nuxt.config.ts': `export default defineNuxtConfig({ ${OPENAPI} })`,
    'pets.yaml': readFileSync(join(root, 'playground/openapi.yaml')),
  })
  writeTree(app, {
    'package.json': {
      ...manifest('app', {
        ...tools,
        ...(owner === app ? own : { base: manager === 'pnpm' ? 'workspace:*' : '*' }),
      }),
      allowScripts: { node: true },
    },
    'tsconfig.json': { extends: './.nuxt/tsconfig.json' },
    'app.vue': PAGE,
    ...(owner !== app && {
      'nuxt.config.ts': "export default defineNuxtConfig({ extends: ['base'] })",
    }),
  })
  if (nested) writeTree(dir, { 'package.json': { private: true, workspaces: ['packages/*'] } })
  if (manager === 'pnpm')
    writeTree(dir, { 'pnpm-workspace.yaml': 'packages: [packages/*]\nstrictDepBuilds: false\n' })
  return app
}

async function checkPage(app: string, node: string): Promise<void> {
  const api = createServer((req, res) =>
    res
      .setHeader('content-type', 'application/json')
      .end(
        JSON.stringify(
          req.url!.startsWith('/pets/')
            ? { name: 'Biscuit' }
            : { items: [{ name: 'Waffle' }], total: 1 },
        ),
      ),
  )
  await once(api.listen(0, '127.0.0.1'), 'listening')
  try {
    const server = await serve([node, '.output/server/index.mjs'], app, {
      NUXT_API_BASE_URL: `http://127.0.0.1:${(api.address() as AddressInfo).port}`,
    })
    const html = await fetch(server.url)
      .then((response) => response.text())
      .finally(server.stop)
    if (!html.includes(SHOWN))
      throw new Error(`The page does not show ${SHOWN}:\n${html}\n${server.output()}`)
  } finally {
    api.close().closeAllConnections()
  }
}

/** Installs the package in a new project in `dir` and uses it. Returns the steps that ran, and throws at one that fails. */
export async function checkInstall(dir: string, setup: Setup): Promise<string[]> {
  const app = writeProject(dir, setup)
  const pnpm = setup.manager === 'pnpm' ? ['npx', '--yes', 'pnpm@12'] : undefined
  const npm = setup.manager === 'npm10' ? ['npx', '--yes', 'npm@10'] : ['npm']
  await runOrThrow(
    pnpm
      ? [...pnpm, 'install']
      : [...npm, 'install', '--no-audit', '--no-fund', '--prefer-offline'],
    dir,
  )
  const exec = (...command: string[]): Promise<string> =>
    runOrThrow([...(pnpm ? [...pnpm, 'exec'] : ['npx', '--no', '--']), ...command], app)

  await exec('nuxt', 'prepare')
  if (!readFileSync(join(app, '.nuxt/openapi/types.d.ts'), 'utf8').includes('interface Pet '))
    throw new Error('nuxt prepare wrote no types.')
  // vue-tsc needs the compiler API, which TypeScript 7 does not have.
  const checksTypes = setup.typescript !== false && setup.typescript !== '7'
  if (checksTypes) await exec('nuxt', 'typecheck')
  await exec('nuxt', 'build')
  await checkPage(app, setup.node ? join(app, 'node_modules/.bin/node') : process.execPath)
  return ['generate', ...(checksTypes ? ['typecheck'] : []), 'build', 'serve']
}
