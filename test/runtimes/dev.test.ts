import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest'
import { chromiumOptions } from '../../scripts/chromium.ts'
import { serve } from '../../scripts/processes.ts'
import { root } from '../support/paths.ts'
import { env, tellStories } from './stories.ts'

const dir = process.env.MATRIX_APP
const nuxt = join(dir, '../node_modules/nuxt/bin/nuxt.mjs')
const app = await serve([process.execPath, nuxt, 'dev', '--no-fork'], dir, {
  ...env,
  NODE_OPTIONS: `--import ${join(root, 'test/support/loopback-only.js')}`,
})
afterAll(app.stop)

async function openTab() {
  const browser = await chromium.launch(await chromiumOptions())
  return { tab: await browser.newPage(), close: () => browser.close() }
}

beforeAll(async () => {
  async function render() {
    const html = await (await fetch(app.url)).text()
    if (!html.includes('Biscuit')) throw new Error(`Dev has no page:\n${html}\n${app.output()}`)
  }
  await vi.waitFor(render, { timeout: 150_000, interval: 500 })
  // The first visit has the browser's code compiled, which may reload the page.
  const { tab, close } = await openTab()
  await tab.goto(app.url, { timeout: 120_000 })
  await tab.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  await close()
})

tellStories(app)

it('lists the calls of server rendering on the dev page, and keeps it from other sites', async () => {
  await fetch(`${app.url}/routed`)
  const { tab, close } = await openTab()
  onTestFinished(close)
  await tab.goto(`${app.url}/_openapi`)
  await expect.poll(() => tab.textContent('body')).toContain('/pets/1')

  const headers = { origin: 'http://localhost:1' }
  const refused = await fetch(`${app.url}/_openapi/api/requests`, { headers })
  expect(refused.status).toBe(403)
})

it('logs no error, and needs none of the stand-ins for Nitro 2', () => {
  expect(app.output()).not.toMatch(/Nitro v2|ERROR/)
})
