import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root, writeTree } from './package.ts'
import { runOrThrow } from './processes.ts'

/** The nightly is the only Nuxt 5 so far. Its version is no range, so it has to be named. */
const NUXT_5 = 'npm:nuxt-nightly@5.0.0-29830089.dc519522'
const EVERYWHERE = { typescript: '5', 'vue-tsc': '3' }
const RUNTIMES = { bun: '1', workerd: '1' }

/** Installs are slow, so rows share them. */
const TOOLCHAINS = {
  nuxt4: {
    nuxt: '4',
    ...RUNTIMES,
    '@nuxt/test-utils': '4',
    '@vue/test-utils': '2',
    'happy-dom': '*',
    vitest: '5',
  },
  // With a later Vite or Rolldown, this nightly fails to bundle its own files. Without `nitro`,
  // npm hoists an old one for Nuxt DevTools, which Nuxt's own imports then find.
  nuxt5: { nuxt: NUXT_5, nitro: '3.0.260903-beta', vite: '8.3.0', rolldown: '1.2.8', ...RUNTIMES },
  // Each builder asks for the Nuxt of its own version.
  builders: { nuxt: '4.5.2', '@nuxt/webpack-builder': '4.5.2', '@nuxt/rspack-builder': '4.5.2' },
}

const PRESETS = { node: 'node-server', bun: 'bun', workerd: 'cloudflare-module' }

const QUICK_BUILD = ['nitro.minify=false', 'sourcemap.server=false']

const KV_MOUNT = ['driver=cloudflare-kv-binding', 'binding=SESSIONS'].map(
  (setting) => `nitro.storage.openapi-sessions.${setting}`,
)

type Step = 'typecheck' | 'app' | 'proxy' | 'session' | 'dev' | 'components'

export interface RuntimeSetup {
  toolchain: keyof typeof TOOLCHAINS
  runtime?: keyof typeof PRESETS
  /** Lines for `.nuxtrc`. */
  config?: string[]
  steps: Step[]
}

const installed = new Set<string>()

/** In a folder that has the toolchain already, only the package is installed anew. */
async function install(dir: string, tools: object, source: string): Promise<void> {
  if (installed.has(dir)) return
  const dependencies = { ...EVERYWHERE, ...tools, 'nuxt-openapi-composables': source }
  const allowScripts = { bun: true }
  const overrides = 'vite' in tools ? { vite: '$vite', rolldown: '$rolldown' } : {}
  const manifest = { private: true, type: 'module', dependencies, overrides, allowScripts }
  writeTree(dir, { 'package.json': manifest })
  await runOrThrow(['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source], dir)
  installed.add(dir)
}

function copyFixture(name: string, dir: string, config: string[]): void {
  rmSync(dir, { recursive: true, force: true })
  cpSync(join(root, 'test/fixtures', name), dir, { recursive: true })
  writeTree(dir, {
    '.nuxtrc': config.join('\n'),
    'package.json': { private: true, type: 'module' },
  })
}

function edit(file: string, from: string | RegExp, to: string): void {
  writeFileSync(file, readFileSync(file, 'utf8').replace(from, to))
}

function versionsIn(dir: string, names: string[]): string[] {
  return names.map((name) => {
    const manifest = readFileSync(join(dir, 'node_modules', name, 'package.json'), 'utf8')
    return `${name} ${JSON.parse(manifest).version}`
  })
}

/** Runs a row's steps in `app`, whose parent folder gets the toolchain. Returns what ran, and throws if a step failed. */
export async function checkRuntime(
  app: string,
  source: string,
  { toolchain, runtime = 'node', config = [], steps }: RuntimeSetup,
): Promise<string[]> {
  const dir = dirname(app)
  await install(dir, TOOLCHAINS[toolchain], source)
  const proxy = `${app}-proxy`
  const session = `${app}-session`
  const settings = [...config, ...QUICK_BUILD, `nitro.preset=${PRESETS[runtime]}`]
  if (runtime === 'workerd') settings.push('nitro.cloudflare.nodeCompat=true')

  copyFixture('everywhere', app, settings)
  cpSync(join(root, 'playground/openapi.yaml'), join(app, 'pets.yaml'))
  // `nuxt/server` came with Nuxt 4.6.
  if (!existsSync(join(dir, 'node_modules/nuxt/dist/server')))
    edit(join(app, 'server/routes/portable.get.ts'), "'nuxt/server'", "'h3'")

  const exec = (cwd: string, ...command: string[]): Promise<string> =>
    runOrThrow(['npx', '--no', '--', ...command], cwd)
  const test = (filter: string): Promise<string> =>
    runOrThrow(
      ['npx', 'vitest', 'run', '--config', 'test/runtimes/vitest.config.ts', filter],
      root,
      {
        MATRIX_APP: app,
        MATRIX_PROXY: proxy,
        MATRIX_SESSION: session,
        MATRIX_RUNTIME: runtime,
        MATRIX_NITRO: toolchain === 'nuxt5' ? '3' : '2',
      },
    )

  const run: Record<Step, () => Promise<string>> = {
    typecheck: () => exec(app, 'nuxt', 'typecheck'),
    app: () => exec(app, 'nuxt', 'build').then(() => test('test/runtimes/build')),
    dev: () => test('test/runtimes/dev'),
    async proxy() {
      // The fixture's own handlers rely on auto-imports, which Nuxt 5 turns off.
      copyFixture('proxy', proxy, [...settings, 'experimental.nitroAutoImports=true'])
      // A runtime that lost the base URL must not call the document's server instead.
      edit(join(proxy, 'openapi.yaml'), /http:\/\/[\d.:]+/, '')
      await exec(proxy, 'nuxt', 'build')
      return test('test/proxy/')
    },
    async session() {
      const store = runtime === 'workerd' ? KV_MOUNT : []
      copyFixture('session', session, [...settings, ...store, 'experimental.nitroAutoImports=true'])
      rmSync(join(session, 'server/plugins/redis.ts'))
      await exec(session, 'nuxt', 'build')
      return test('test/session/')
    },
    components() {
      cpSync(join(root, 'test/fixtures/component-tests'), app, { recursive: true })
      return exec(app, 'vitest', 'run')
    },
  }
  const ran: string[] = []
  const failures: unknown[] = []
  for (const step of steps) {
    try {
      const tests = /^ +Tests +(.+) \(/m.exec(await run[step]())?.[1]
      ran.push(tests ? `${step} (${tests})` : step)
    } catch (error) {
      failures.push(error)
    }
  }
  if (failures.length) throw new Error([`Passed: ${ran.join(', ')}`, ...failures].join('\n'))
  return [...ran, ...versionsIn(dir, runtime === 'node' ? ['nuxt'] : ['nuxt', runtime])]
}
