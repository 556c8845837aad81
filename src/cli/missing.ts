import { existsSync, readdirSync } from 'node:fs'
import { resolveAlias } from '@nuxt/kit'
import type { NuxtOptions } from '@nuxt/schema'
import { dirname, join, relative, resolve } from 'pathe'
import { readText } from '../generation/files.ts'
import { PACKAGE } from '../generators/code.ts'
import { optionsPathOf, type Settings } from '../generators/settings.ts'

const INSTALLERS = [
  ['pnpm-lock.yaml', 'pnpm add'],
  ['yarn.lock', 'yarn add'],
  ['bun.lock', 'bun add'],
  ['package-lock.json', 'npm install'],
] as const

function withAncestors(dir: string): string[] {
  return dirname(dir) === dir ? [dir] : [dir, ...withAncestors(dirname(dir))]
}

/** The major version of a package that the app or one of its layers can import, or else 0. */
function majorOf({ _layers: layers }: NuxtOptions, name: string): number {
  for (const dir of layers.flatMap(({ cwd }) => withAncestors(cwd))) {
    const manifest = readText(join(dir, 'node_modules', name, 'package.json'))
    if (manifest) return Number.parseInt(JSON.parse(manifest).version)
  }
  return 0
}

function missingPackages(options: NuxtOptions, needsZod: boolean): string | false {
  const packages = [
    majorOf(options, '@nuxt/ui') < 4 && '@nuxt/ui@4 tailwindcss @iconify-json/lucide',
    needsZod && majorOf(options, 'zod') < 4 && 'zod@4',
  ].filter(Boolean)
  const [installer = 'npm install'] = withAncestors(options.rootDir).flatMap((dir) =>
    INSTALLERS.filter(([lock]) => existsSync(join(dir, lock))).map(([, command]) => command),
  )
  return packages.length > 0 && `Run ${installer} ${packages.join(' ')}`
}

function missingModules({ modules }: NuxtOptions): string | false {
  const listed = modules.map((entry) => (Array.isArray(entry) ? entry[0] : entry))
  // A module that is given by its path or imported may be ours.
  const mayBeOurs = listed.some((entry) => typeof entry !== 'string' || /^[./~]/.test(entry))
  const absent = ['@nuxt/ui', ...(mayBeOurs ? [] : [PACKAGE])].filter(
    (name) => !listed.includes(name),
  )
  return absent.length > 0 && `Add '${absent.join("' and '")}' to modules in nuxt.config.ts.`
}

function missingStyles(options: NuxtOptions, roots: string[]): string | false {
  const { css, alias, rootDir, srcDir } = options
  const sheets = css.map((path) => readText(resolve(rootDir, resolveAlias(String(path), alias))))
  const isImported = [...sheets, ...roots].some((text) =>
    /@import\s+["']@nuxt\/ui["']/.test(text ?? ''),
  )
  const file = relative(rootDir, join(srcDir, 'assets/css/main.css'))
  return (
    !isImported &&
    `Put @import "tailwindcss"; and @import "@nuxt/ui"; in ${file}, and css: ['~/assets/css/main.css'] in nuxt.config.ts.`
  )
}

function layoutsOf({ srcDir, dir }: NuxtOptions): string[] {
  const folder = resolve(srcDir, dir.layouts)
  const names = existsSync(folder)
    ? readdirSync(folder).filter((name) => name.endsWith('.vue'))
    : []
  return names.map((name) => readText(join(folder, name))!)
}

/** The steps that a written screen still needs. `settings` are given if it uses a connector. */
export function findMissing(options: NuxtOptions, settings?: Settings): string[] {
  const { _layers: layers, rootDir, srcDir } = options
  const roots = layers.map(({ config, cwd }) => join(config.srcDir ?? cwd, 'app.vue'))
  const rootFile = roots.find((path) => existsSync(path))
  const root = rootFile && readText(rootFile)
  const around = [root ?? '', ...layoutsOf(options)]
  const name = relative(rootDir, rootFile ?? join(srcDir, 'app.vue'))
  const hasApp = around.some((text) => /<(?:UApp|u-app)\b/.test(text))
  const hasPage = !root || around.some((text) => /<(?:NuxtPage|nuxt-page)\b/.test(text))
  const generators = settings && [...settings.generators, 'connectors'].map((each) => `'${each}'`)
  const steps = [
    missingPackages(options, !!settings),
    missingModules(options),
    settings?.generators.includes('connectors') === false &&
      `Set ${optionsPathOf(settings.name)}.generators to [${generators!.join(', ')}] in nuxt.config.ts.`,
    missingStyles(options, around),
    !root && !hasApp && `Create ${name} with <template><UApp><NuxtPage /></UApp></template>.`,
    root && !hasApp && `Wrap the template of ${name} in <UApp>.`,
    !hasPage && `Put <NuxtPage /> in ${name}, where pages are to show.`,
  ]
  return steps.filter((step): step is string => !!step)
}
