import { mkdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pack, writeTree } from '../scripts/package.ts'
import { runOrThrow, serve } from '../scripts/processes.ts'

/** Every app is a folder in here, so all of them run on one install. */
export const workspace = join(tmpdir(), 'nuxt-openapi-bench')

export const GITHUB = join(workspace, 'node_modules/@octokit/openapi/generated/api.github.com.json')

/** What the upstream serves. */
export const PET_DOCUMENT = {
  openapi: '3.1.0',
  paths: {
    '/pets/{id}': {
      get: {
        operationId: 'getPet',
        parameters: [
          { name: 'id', in: 'path', schema: { type: 'integer' } },
          { name: 'q', in: 'query', schema: { type: 'string' } },
        ],
        responses: { 200: { content: { 'application/json': {} } } },
      },
    },
    '/file': { get: {}, put: {} },
  },
}

export const startUpstream = (): ReturnType<typeof serve> =>
  serve([process.execPath, join(import.meta.dirname, 'upstream.ts')], '.')

const PACKAGES = {
  ioredis: '5',
  '@hey-api/nuxt': '0.2.1',
  '@hey-api/openapi-ts': '0.99.0',
  '@octokit/openapi': '24.0.0',
  '@pinia/colada': '1.4.6',
  '@stoplight/prism-cli': '5.16.0',
  '@tanstack/vue-query': '5.108.0',
  autocannon: '9.0.0',
  nuxt: '4.7.1',
  'nuxt-api-party': '3.4.3',
  'nuxt-open-fetch': '0.13.9',
  'openapi-typescript': '7.13.0',
  pinia: '4.1.0',
  typescript: '~5.9.3',
  'vue-tsc': '^3.4.4',
  zod: '4',
}

export async function install(): Promise<void> {
  mkdirSync(workspace, { recursive: true })
  writeTree(workspace, {
    // Prism would report its install to Scarf.
    'package.json': {
      private: true,
      type: 'module',
      dependencies: PACKAGES,
      // Optional peers that no app here uses, and whose versions npm cannot reconcile.
      overrides: {
        'vue-router': { '@pinia/colada': '$@pinia/colada' },
        '@vue/composition-api': { vue: '^3' },
      },
      scarfSettings: { enabled: false },
    },
  })
  rmSync(join(workspace, 'node_modules/nuxt-openapi-composables'), { recursive: true, force: true })
  await runOrThrow(['npm', 'install', '--no-audit', '--no-fund', await pack(workspace)], workspace)
}

export const bin = (path: string, ...args: string[]): string[] => [
  process.execPath,
  join(workspace, 'node_modules', path),
  ...args,
]
export const nuxt = (...args: string[]): string[] => bin('nuxt/bin/nuxt.mjs', ...args)
export const VUE_TSC = bin('vue-tsc/bin/vue-tsc.js', '-b', '--noEmit')

export function createApp(name: string, config: object, files: Record<string, unknown>): string {
  const dir = join(workspace, 'apps', name)
  rmSync(dir, { recursive: true, force: true })
  return writeTree(dir, {
    'nuxt.config.ts': `export default defineNuxtConfig(${JSON.stringify({ compatibilityDate: '2026-12-01', devtools: { enabled: false }, ...config })})`,
    'tsconfig.json': {
      files: [],
      references: ['app', 'server', 'shared', 'node'].map((part) => ({
        path: `./.nuxt/tsconfig.${part}.json`,
      })),
    },
    ...files,
  })
}

export const page = (script: string, shown: string): Record<string, string> => ({
  'app/app.vue': `<script setup lang="ts">\n${script}\n</script>\n\n<template><p>{{ ${shown} }}</p></template>\n`,
})

/** Node's compile cache is one of the caches that a cold run must not find. */
export const ownCompileCache = (dir: string): Record<string, string> => ({
  NODE_COMPILE_CACHE: join(dir, 'node_modules/.compiled'),
})

export function clearCaches(dir: string): void {
  for (const path of ['.nuxt', '.output', 'node_modules', '../../node_modules/.cache'])
    rmSync(join(dir, path), { recursive: true, force: true })
}
