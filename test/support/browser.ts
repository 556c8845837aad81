import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { chromiumOptions } from '../../scripts/chromium.ts'

/** One for all the files that a worker runs. Playwright closes it when that process ends. */
export const browser = await chromium.launch(await chromiumOptions())

/** One visitor's browser, for several tabs. */
export async function newVisitor() {
  const context = await browser.newContext()
  onTestFinished(() => context.close())
  return context
}

/**
 * Opens a page and waits until it has hydrated. `page.problems` collects what it logs and throws.
 * `prepare` gets the page before it loads.
 */
export async function visit(url, { context, prepare, timeout = 20_000, ...options } = {}) {
  const page = await (context ? context.newPage() : browser.newPage(options))
  onTestFinished(() => page.close())
  page.setDefaultTimeout(timeout)
  page.problems = []
  page.on('pageerror', (error) => page.problems.push(error.message))
  page.on('console', (message) => {
    if (
      /error|warning/.test(message.type()) &&
      !message.text().startsWith('Failed to load resource')
    )
      page.problems.push(message.text())
  })
  await prepare?.(page)
  page.html = await (await page.goto(url)).text()
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  return page
}

/** Chromium's cache holds a GET for up to 20 s behind a pending request to the same URL. */
export async function disableHttpCache(page) {
  const session = await page.context().newCDPSession(page)
  await session.send('Network.enable')
  await session.send('Network.setCacheDisabled', { cacheDisabled: true })
}
