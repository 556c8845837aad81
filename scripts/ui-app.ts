import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createConfigForNuxt } from '@nuxt/eslint-config/flat'
import { ESLint } from 'eslint'
import { pack, root, writeTree } from './package.ts'
import { runOrThrow } from './processes.ts'

/** Nuxt UI is no dependency of ours, so it is installed here, and kept for the next run. */
const WORKSPACE = join(tmpdir(), 'nuxt-openapi-screens')

export const NUXT = [process.execPath, join(WORKSPACE, 'node_modules/nuxt/bin/nuxt.mjs')]
export const INSTALLED = join(WORKSPACE, 'node_modules/nuxt-openapi-composables/dist')
export const ADD = [process.execPath, join(INSTALLED, 'cli/index.js'), 'add']

/** Installs Nuxt UI and the current build. */
export async function installUi(): Promise<void> {
  const { devDependencies: ours } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const shared = ['nuxt', 'zod', 'typescript', 'vue-tsc'].map((name) => [name, ours[name]])
  const dependencies = {
    ...Object.fromEntries(shared),
    '@nuxt/ui': '^4.12.2',
    '@iconify-json/lucide': '^1.2.0',
    tailwindcss: '^4.0.0',
  }
  mkdirSync(WORKSPACE, { recursive: true })
  writeTree(WORKSPACE, { 'package.json': { private: true, type: 'module', dependencies } })
  // npm would take an earlier build of the same version for this one.
  rmSync(join(INSTALLED, '..'), { recursive: true, force: true })
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline']
  await runOrThrow(['npm', 'install', ...flags, await pack(WORKSPACE)], WORKSPACE)
}

/** A new app with nothing but its config, which fetches no font and no icon from the network. */
export function createUiApp(name: string, config: object, files: object = {}): string {
  const dir = join(WORKSPACE, 'apps', name)
  rmSync(dir, { recursive: true, force: true })
  const all = {
    modules: ['@nuxt/ui', 'nuxt-openapi-composables'],
    css: ['~/assets/css/main.css'],
    compatibilityDate: '2026-12-01',
    devtools: { enabled: false },
    sourcemap: false,
    ui: { fonts: false },
    icon: { provider: 'none' },
    ...config,
  }
  const projects = ['app', 'server', 'shared', 'node']
  return writeTree(dir, {
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': {
      files: [],
      references: projects.map((project) => ({ path: `./.nuxt/tsconfig.${project}.json` })),
    },
    'nuxt.config.ts': `export default defineNuxtConfig(${JSON.stringify(all, null, 2)})\n`,
    'app/app.vue': '<template>\n  <UApp><NuxtPage /></UApp>\n</template>\n',
    'app/assets/css/main.css': '@import "tailwindcss";\n@import "@nuxt/ui";\n',
    ...files,
  })
}

/** What Nuxt's ESLint rules say of an app's source folder, warnings included: a line for each. */
export async function lintApp(dir: string): Promise<string[]> {
  const config = await createConfigForNuxt({ dirs: { src: ['app'] } })
  const eslint = new ESLint({ cwd: dir, overrideConfigFile: true, overrideConfig: config })
  return (await eslint.lintFiles('app')).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId, message }) =>
        `${filePath.slice(dir.length + 1)}(${line}): ${ruleId} ${message}`,
    ),
  )
}
