import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium, type Page } from 'playwright-core'
import { loadAppConfig } from '../src/cli/app-config.ts'
import { apisOf, openApi, writeScreen } from '../src/cli/screens.ts'
import { messageOf, UserError } from '../src/errors.ts'
import { generateScreen, slugOf } from '../src/generators/screens/index.ts'
import { chromiumOptions } from './chromium.ts'
import { run, runOrThrow, type Running, serve, start } from './processes.ts'
import { createUiApp, INSTALLED, lintApp, NUXT } from './ui-app.ts'

export interface Outcome {
  document: string
  resource: string
  /** Why the command writes no screen. */
  refusal?: string
  route?: string
  files: string[]
  hasRows?: boolean
  faults: string[]
}

const LARGE_HEAP = { NODE_OPTIONS: '--max-old-space-size=8192' }
const apiName = (index: number): string => `api${String.fromCharCode(97 + index)}`

/** Runs the command's own steps, but reads each document once. */
async function writeAll(dir: string, documents: string[]): Promise<Outcome[]> {
  const options = (await loadAppConfig(dir))!
  const outcomes: Outcome[] = []
  for (const [index, document] of documents.entries()) {
    const app = await openApi(options, apisOf(options, apiName(index))[0]!)
    for (const resource of app.resources) {
      const outcome: Outcome = { document, resource: slugOf(resource.name), files: [], faults: [] }
      outcomes.push(outcome)
      try {
        const screen = await generateScreen(app, resource)
        outcome.route = screen.route
        outcome.files = Object.keys(screen.files).map((file) => `app/${file}`)
        const [page] = writeScreen(options, screen)
        if (!page!.startsWith('Wrote')) outcome.faults.push(`Another resource has ${screen.route}.`)
      } catch (error) {
        if (!(error instanceof UserError)) throw error
        outcome.refusal = error.message
      }
    }
  }
  return outcomes
}

async function checkCode(dir: string, outcomes: Outcome[]): Promise<void> {
  const { code, output } = await run([...NUXT, 'typecheck'], dir, LARGE_HEAP)
  const typeErrors = output.split('\n').filter((line) => line.includes('error TS'))
  if (code && !typeErrors.length) throw new Error(`The type check did not run:\n${output}`)
  for (const line of [...typeErrors, ...(await lintApp(dir))]) {
    const owner = outcomes.find(({ files }) => files.some((file) => line.startsWith(`${file}(`)))
    if (!owner) throw new Error(`A fault is in no screen's file: ${line}`)
    owner.faults.push(line)
  }
}

/** Path values are made up, so the mock is told to take any. */
async function startMock(document: string, running: Running[]): Promise<string> {
  const cli = join(INSTALLED, 'cli/index.js')
  const mock = start([process.execPath, cli, 'mock', document, '--port', '0', '--no-validate'], '.')
  running.push(mock)
  let hasEnded = false
  mock.exited.then(() => (hasEnded = true))
  while (!hasEnded) {
    const [, url] = /operations is at (\S+)\n/.exec(mock.output()) ?? []
    if (url) return url
    await sleep(50)
  }
  throw new Error(`The mock of ${document} did not start:\n${mock.output()}`)
}

/** Loads a page from the server, and opens each of its dialogs. */
async function tryScreen(page: Page, url: string, outcome: Outcome): Promise<void> {
  const response = await page.goto(url)
  if (!response!.ok()) throw new Error(`The page answers ${response!.status()}.`)
  await page.waitForFunction('window.useNuxtApp?.().isHydrating === false')
  const [alert] = await page.locator('main [role=alert]').allInnerTexts()
  if (alert) throw new Error(alert.replace(/\s+/g, ' '))
  await page.locator('table').waitFor()
  outcome.hasRows = (await page.locator('td[data-slot=td]').count()) > 0
  for (const selector of [
    'header button',
    'td button:has-text("Edit")',
    'td button:has-text("Delete")',
  ]) {
    const button = page.locator(`main ${selector}`).first()
    if (!(await button.count())) continue
    await button.dispatchEvent('click')
    const cancel = page.locator('[role=dialog] [data-slot=footer] button').first()
    const toast = page.locator('ol [data-slot=title]')
    await cancel.or(toast).waitFor()
    if (await toast.count()) throw new Error(`Edit fails: ${await toast.innerText()}`)
    await cancel.dispatchEvent('click')
    await cancel.waitFor({ state: 'detached' })
  }
}

async function tryAll(origin: string, outcomes: Outcome[]): Promise<void> {
  const browser = await chromium.launch(await chromiumOptions())
  try {
    const page = await browser.newPage({ reducedMotion: 'reduce' })
    page.setDefaultTimeout(20_000)
    let faults: string[] = []
    page.on('pageerror', ({ message }) => faults.push(message))
    page.on('console', (message) => {
      // A failed request shows on the page.
      const isRequest = message.text().startsWith('Failed to load resource')
      if (/error|warning/.test(message.type()) && !isRequest) faults.push(message.text())
    })
    for (const outcome of outcomes.filter(({ route }) => route)) {
      faults = outcome.faults
      const url = origin + outcome.route!.replace(/\[\w+\]/g, '1')
      await tryScreen(page, url, outcome).catch((error) => faults.push(messageOf(error)))
    }
  } finally {
    await browser.close()
  }
}

/** What becomes of every resource of some documents, which share one app. */
export async function checkScreens(documents: string[]): Promise<Outcome[]> {
  const apis = documents.map((input, index) => [
    apiName(index),
    { input, generators: ['connectors'] },
  ])
  const baseUrls = documents.map((_, index) => [`${apiName(index)}ApiBaseUrl`, ''])
  const dir = createUiApp('corpus', {
    openapi: { apis: Object.fromEntries(apis) },
    runtimeConfig: { public: Object.fromEntries(baseUrls) },
  })
  const outcomes = await writeAll(dir, documents)
  console.log(`Wrote ${outcomes.filter(({ route }) => route).length} screens in ${dir}`)
  await checkCode(dir, outcomes)
  console.log(`${outcomes.filter(({ faults }) => faults.length).length} have faults in their code`)
  await runOrThrow([...NUXT, 'build'], dir, LARGE_HEAP)

  const running: Running[] = []
  try {
    const env: Record<string, string> = {}
    for (const [index, document] of documents.entries()) {
      const variable = `NUXT_PUBLIC_${apiName(index).toUpperCase()}_API_BASE_URL`
      env[variable] = await startMock(document, running)
    }
    const server = await serve([process.execPath, '.output/server/index.mjs'], dir, env)
    running.push(server)
    await tryAll(server.url, outcomes)
  } finally {
    await Promise.all(running.map((each) => each.stop()))
  }
  return outcomes
}
