import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { describeOperation } from '../src/generators/catalog/operations.ts'
import { FOR_MOCK, planMock } from '../src/generators/mock/plan.ts'
import { Backend } from '../src/runtime/mock/backend.ts'
import { loadApi } from '../src/document/load.ts'
import { routeOf } from '../src/document/model.ts'
import { Sources, toInput } from '../src/document/source.ts'
import { chromiumOptions } from './chromium.ts'
import { QUICK_BUILD, root, writeTree } from './package.ts'
import { runOrThrow, serve } from './processes.ts'

/** Puts the status of each reply where the browser can read it, also from the server's render. */
const RECORDER = `export default defineNuxtPlugin(() => {
  const status = useState<number>('status')
  const rules = defineApiCallbacks({
    onFinish: ({ response }) => void (status.value = response?.status ?? 0),
  })
  return { provide: { getGlobalApiCallbacks: () => rules } }
})`

const nuxt = (command: string): string[] => [
  process.execPath,
  join(root, 'node_modules/nuxt/bin/nuxt.mjs'),
  command,
]

/** What a write's snippet says to put in the template. */
const buttonOf = (code: string): string => /<button.*/.exec(code)?.[0] ?? ''

/** The DevTools snippets of at most `count` operations, which are spread over the document. */
async function snippetsOf(document: string, count: number): Promise<[id: string, code: string][]> {
  const sources = new Sources(toInput(document))
  const api = await loadApi(sources)
  const mock = new Backend(planMock(await loadApi(sources, FOR_MOCK)))
  const step = Math.ceil(api.operations.length / count)
  return api.operations
    .filter((_, index) => index % step === 0)
    .map((operation) => {
      const settings = { name: 'default', generators: ['useFetch'] } as const
      const withRowId = mock.withRowId.bind(mock, routeOf(operation))
      return [operation.id, describeOperation(api, operation, settings, withRowId).snippet]
    })
}

/**
 * Pastes snippets into the pages of an app in `dir`, type-checks it, and opens each page on the
 * mock. Returns the status that each operation got, and throws on any error of a page.
 */
export async function checkSnippets(
  document: string,
  dir: string,
  count = Infinity,
): Promise<Record<string, number>> {
  const snippets = await snippetsOf(document, Math.min(count, Number.MAX_SAFE_INTEGER))
  const openapi = { input: document, mock: { production: true } }
  const pages = snippets.map(([, code], index) => [
    `app/pages/${index}.vue`,
    `<script setup lang="ts">\n${code}\n</script>\n<template><div>${buttonOf(code)}</div></template>`,
  ])
  writeTree(dir, {
    'nuxt.config.ts': `export default defineNuxtConfig(${JSON.stringify({ modules: ['nuxt-openapi-composables'], compatibilityDate: '2026-12-01', ...QUICK_BUILD, openapi })})`,
    'tsconfig.json': { files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] },
    'app/plugins/recorder.ts': RECORDER,
    ...Object.fromEntries(pages),
  })
  await runOrThrow(nuxt('typecheck'), dir)
  await runOrThrow(nuxt('build'), dir)

  const app = await serve([process.execPath, '.output/server/index.mjs'], dir)
  const browser = await chromium.launch(await chromiumOptions())
  try {
    const statuses: Record<string, number> = {}
    for (const [index, [id, code]] of snippets.entries()) {
      // A visitor of its own, whose rows no other snippet has deleted.
      const page = await browser.newPage()
      const failed = new Promise<never>((_, reject) => page.on('pageerror', reject))
      await page.goto(`${app.url}/${index}`)
      await page.waitForFunction('window.useNuxtApp?.().isHydrating === false')
      if (buttonOf(code)) await page.getByRole('button').click()
      const status = page.waitForFunction('window.useNuxtApp?.().payload.state.$sstatus')
      statuses[id] = (await (await Promise.race([status, failed])).jsonValue()) as number
      await page.close()
    }
    return statuses
  } finally {
    await Promise.all([browser.close(), app.stop()])
  }
}
