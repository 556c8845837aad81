import { createPage, setup, url } from '@nuxt/test-utils/e2e'
import { expect, it, onTestFinished } from 'vitest'
import { chromiumOptions } from '../../scripts/chromium.ts'
import { root } from '../support/paths.ts'
import { throttle } from '../support/throttle.ts'

await setup({
  rootDir: `${root}/playground`,
  browser: true,
  browserOptions: { type: 'chromium', launch: await chromiumOptions() },
})

/** A hydrated page, with the API requests that it makes from then on. It must not log a problem. */
async function open(path) {
  const page = await createPage()
  const [requests, problems] = [[], []]
  page.on(
    'request',
    (request) =>
      /\/(?:backend|api)\//.test(request.url()) &&
      requests.push(`${request.method()} ${request.url().replace(url('/'), '/')}`),
  )
  page.on(
    'console',
    (message) =>
      message.type() === 'error' &&
      !message.text().startsWith('Failed to load') &&
      problems.push(message.text()),
  )
  page.on('pageerror', ({ message }) => problems.push(message))
  onTestFinished(async () => {
    await page.close()
    expect(problems).toEqual([])
  })
  await page.goto(url(path), { waitUntil: 'hydration' })
  return { page, requests, button: (name) => page.getByRole('button', { name, exact: true }) }
}

it("filters the list with the plugin's header, and opens a pet", async () => {
  const { page, requests } = await open('/')
  const [request] = await Promise.all([
    page.waitForRequest(/backend/),
    page.getByLabel('Status').selectOption('pending'),
  ])
  expect(request.headers()['x-client']).toBe('playground')
  await expect.poll(() => page.locator('.pet').count()).toBe(6)
  await page.getByText('Clover').click()
  await page.getByRole('heading', { name: 'Clover' }).waitFor()
  expect(requests).toEqual(['GET /backend/pets?status=pending', 'GET /backend/pets/3'])
})

it('prefetches on hover, goes back with no request, and undoes a refused edit', async () => {
  const { page, requests, button } = await open('/instant')
  await Promise.all([page.waitForResponse(/backend/), page.getByText('Miso').hover()])
  await page.getByText('Miso').click()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()
  await page.goBack()
  await page.getByText('Miso').click()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()
  expect(requests).toEqual(['GET /backend/pets/2'])

  let refuse
  await page.route('**/backend/pets/2', (route) => (refuse = () => route.continue()), { times: 1 })
  await page.getByLabel('Name').fill('Biscuit')
  await button('Rename').click()
  await page.getByRole('heading', { name: 'Biscuit' }).waitFor()
  await expect.poll(() => refuse).toBeDefined()
  await refuse()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()
})

it('pages the table, and grows the gallery', async () => {
  const { page, button } = await open('/table')
  await button('Next').click()
  await page.getByText('Page 2 of 4, 26 pets').waitFor()
  await page.getByRole('link', { name: 'Gallery' }).click()
  await button('Show more').click()
  await expect.poll(() => page.locator('.pet').count()).toBe(16)
})

it('shows a refusal as a toast, and then adds the pet', async () => {
  const { page, requests, button } = await open('/pets/new')
  await page.getByLabel('Name').fill('Biscuit')
  await button('Save').click()
  await page.getByRole('alert').getByText('We already have a Biscuit.').waitFor()
  await page.getByLabel('Name').fill('Crumb')
  await button('Save').click()
  await page.getByRole('heading', { name: 'Crumb' }).waitFor()
  expect(requests).toEqual(['POST /backend/pets', 'POST /backend/pets', 'GET /backend/pets/27'])
})

it('fills a bar while a photo is sent', async () => {
  const { page } = await open('/pets/2')
  await throttle(page, 2_000_000)
  const photo = { name: 'miso.png', mimeType: 'image/png', buffer: Buffer.alloc(3_000_000) }
  await page.getByLabel('Photo').setInputFiles(photo)
  await page.waitForFunction(() => document.querySelector('progress')?.value % 1 > 0)
  await page.getByText('Received 3000000 bytes.').waitFor()
  expect(await page.getByRole('progressbar').evaluate((bar) => bar.value)).toBe(1)
})

it('shows the live feed', async () => {
  const { page } = await open('/live')
  await expect.poll(() => page.locator('.feed li').count()).toBeGreaterThan(0)
})

it('hides discounts and takings behind the proxy until the visitor signs in', async () => {
  const { page, button } = await open('/office')
  expect(await page.getByText('Staff only').count()).toBe(3)
  expect(await page.content()).not.toMatch(/playground-office-key|discount"|1284/)

  await page.getByRole('link', { name: 'Sign in' }).click()
  await button('Sign in').click()
  await page.getByText('Hello, Guest').waitFor()
  await page.getByRole('link', { name: 'Office' }).click()
  await page.getByText('12%').waitFor()
  await page.getByText('€1284').waitFor()

  // A new page has no token, as if it had expired.
  await page.goto(url('/account'), { waitUntil: 'hydration' })
  await button('Ask ten times').click()
  await page.getByText('Answers: 10. Renewals: 1.').waitFor()
})

it('creates, edits, cancels an edit and deletes, by keyboard', async () => {
  const { page, requests, button } = await open('/admin')
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const dialog = page.getByRole('dialog')

  await button('New pet').press('Enter')
  await press('X', 'Enter')
  await expect.poll(() => dialog.locator('.error').count()).toBe(4)
  expect(requests).toEqual([])
  await press('e', 'n', 'a', 'Tab', 'c', 'Tab', '3', 'Enter')
  await expect.poll(() => dialog.locator('.error').allTextContents()).toEqual(['Required'])
  await press('Tab', 'p', 'Tab', 'Enter')

  await button('Edit Xena').press('Enter')
  await press('End', 's', 'Escape')
  await dialog.waitFor({ state: 'hidden' })
  await press('Enter')
  expect(await dialog.getByLabel('Name').inputValue()).toBe('Xena')
  await press('End', 'h', 'Enter')

  await page.getByLabel('Select Xenah').press('Space')
  await button('Clear 1 selected').waitFor()
  await button('Delete Xenah').press('Enter')
  await press('Tab', 'Enter')
  await button('Delete Xenah').waitFor({ state: 'detached' })

  const list = 'GET /backend/pets?page=1&per_page=8'
  expect(requests.map((line) => line.replace(/\/\d+$/, '/id'))).toEqual([
    'POST /backend/pets',
    list,
    'PUT /backend/pets/id',
    list,
    'DELETE /backend/pets/id',
    list,
  ])
})
