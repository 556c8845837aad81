// Follows docs/tutorial.md: its files and its commands are read from the page.
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, it, onTestFinished } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { ADD, createUiApp, INSTALLED, installUi, NUXT } from '../../scripts/ui-app.ts'
import { visit } from '../support/browser.ts'
import { root } from '../support/paths.ts'
import { pythonFor, startUntil } from './start.ts'

const SLOW = 900_000
const blocks = [
  ...readFileSync(join(root, 'docs/tutorial.md'), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms),
]
const commands = blocks.flatMap(([, language, code]) => (language === 'sh' ? code.split('\n') : []))
const files = Object.fromEntries(
  blocks
    .filter(([, language]) => language !== 'sh')
    .map(([, , code]) => [/^\S+ (\S+)/.exec(code)[1], code]),
)

/** The words after `start` in each command that has it. */
const argumentsOf = (start) =>
  commands
    .filter((line) => line.startsWith(start))
    .map((line) => line.slice(start.length).split(' '))

/** The variable that a step sets before `nuxt dev`. */
const variableOf = (step) =>
  commands.filter((line) => line.endsWith(' npx nuxt dev'))[step].split(/[= ]/)

let app
beforeAll(async () => {
  await installUi()
  app = createUiApp('tutorial', {}, { ...files, '.nuxtrc': 'ui.fonts=false\nicon.provider=none' })
  rmSync(join(app, 'package.json'))
  for (const line of commands.filter((line) => /^npm (?:init|pkg) /.test(line)))
    await runOrThrow(line.split(' '), app)
  for (const words of argumentsOf('npx nuxt-openapi add '))
    expect(await runOrThrow([...ADD, ...words], app)).not.toMatch(/Before it works|warn/i)
}, SLOW)

async function keepBooks(env) {
  const server = await serve([...NUXT, 'dev', '--host', '127.0.0.1'], app, env)
  onTestFinished(() => server.stop())
  const isReady = async () => (await fetch(`${server.url}/books`)).ok
  await expect.poll(isReady, { timeout: SLOW, interval: 500 }).toBe(true)

  const page = await visit(server.url, { timeout: 180_000 })
  // Nuxt DevTools has a dialog of its own.
  const dialog = page.locator('[role=dialog][data-slot]')
  const click = (name) => page.getByRole('button', { name, exact: true }).last().click()
  await page.getByLabel('Username').fill('reader')
  await page.getByLabel('Password').fill('open-sesame')
  await page.keyboard.press('Enter')

  await click('New book')
  await dialog.getByLabel('Title').fill('Emma')
  await click('Save')
  await click('Edit Emma')
  await dialog.getByLabel('Title').fill('Persuasion')
  await click('Save')
  await page.getByRole('cell', { name: 'Persuasion', exact: true }).waitFor()
  expect(await (await page.request.get(`${server.url}/books`)).text()).toContain('Persuasion')

  await click('Delete Persuasion')
  await click('Delete')
  await dialog.waitFor({ state: 'detached' })
  await page.getByRole('cell', { name: 'Persuasion', exact: true }).waitFor({ state: 'detached' })
  return page
}

it('installs what the app needs', () => {
  const { dependencies } = JSON.parse(
    readFileSync(join(INSTALLED, '../../../package.json'), 'utf8'),
  )
  const needed = Object.keys(dependencies).filter((name) => !/^(?:typescript|vue-tsc)$/.test(name))
  expect(argumentsOf('npm install ').flat().sort()).toEqual(needed.sort())
})

it('keeps books on the mock', { timeout: SLOW }, async () => {
  const [name, value] = variableOf(0)
  await keepBooks({ [name]: value })
})

it('keeps books on FastAPI', { timeout: SLOW }, async () => {
  // The last word is the port, which must be a free one here.
  const words = argumentsOf('python3 ')[0].with(-1, '0')
  const python = await pythonFor('fastapi', 'fastapi, uvicorn')
  const [, url] = await startUntil(/running on (\S+)/, [python, '-B', ...words], app)
  const page = await keepBooks({ [variableOf(1)[0]]: url })
  await page.getByText('No books found.').waitFor()
})
