import { setup, url } from '@nuxt/test-utils/e2e'
import { expect, it } from 'vitest'
import { chromiumOptions } from '../../scripts/chromium.ts'
import { root } from '../support/paths.ts'
import { open, testWithAnyRows } from '../support/playground.ts'

await setup({
  rootDir: `${root}/playground`,
  browser: true,
  browserOptions: { type: 'chromium', launch: await chromiumOptions() },
})

const names = (page) => page.locator('.pet strong').allTextContents()

it("keeps the filter and the page over Back and a reload, and sends the plugin's header", async () => {
  const { page, requests } = await open('/')
  const [request] = await Promise.all([
    page.waitForRequest(/\/api\/pets/),
    page.getByLabel('Status').selectOption('available'),
  ])
  expect(request.headers()['x-client']).toBe('playground')
  await page.getByText('14 pets').waitFor()
  await page.getByRole('link', { name: '2', exact: true }).click()
  await expect.poll(() => names(page)).toHaveLength(6)
  const shown = await names(page)

  await Promise.all([page.waitForResponse(/pets\/\d/), page.getByText(shown[0]).hover()])
  await page.getByText(shown[0]).click()
  await page.getByRole('heading', { name: shown[0] }).waitFor()
  await page.goBack()
  await expect.poll(() => names(page)).toEqual(shown)
  expect(requests).toEqual([
    'GET /api/pets?status=available&page=1&per_page=8',
    'GET /api/pets?status=available&page=2&per_page=8',
    'GET /api/pets/17',
  ])
  await page.reload()
  expect([page.url(), await names(page)]).toEqual([url('/?status=available&page=2'), shown])
})

it('undoes a refused rename, and keeps the pet on show while the API is away', async () => {
  const { page, button } = await open('/pets/2')
  let refuse
  await page.route('**/api/pets/2', (route) => (refuse = () => route.continue()), { times: 1 })
  await page.getByLabel('Name').fill('Biscuit')
  await button('Rename').click()
  await page.getByRole('heading', { name: 'Biscuit' }).waitFor()
  await expect.poll(() => refuse).toBeDefined()
  await refuse()
  await page.getByRole('alert').getByText('We already have a Biscuit.').waitFor()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()

  await page.route('**/api/pets/2', (route) => route.abort())
  await button('Rename').click()
  await button('Try again').waitFor()
  expect(await page.getByRole('heading').textContent()).toBe('Miso')
})

it("renames without undoing someone else's edit, and shows it after Back during the write", async () => {
  const { page, button } = await open('/')
  await page.getByText('Clover').click()
  await page.getByRole('heading', { name: 'Clover' }).waitFor()
  const theirs = { name: 'Clover', species: 'rabbit', age: 44, status: 'pending' }
  await page.request.put(url('/api/pets/3'), { data: theirs })

  let send
  await page.route('**/api/pets/3', (route) => (send = () => route.continue()), { times: 1 })
  await page.getByLabel('Name').fill('Sorrel')
  await button('Rename').click()
  await expect.poll(() => send).toBeDefined()
  await page.goBack()
  await page.getByText('Clover').waitFor()
  await send()
  await page.getByRole('link', { name: 'Sorrel rabbit, 44 years' }).waitFor()
})

it('shows a photo, and says why it refuses one', async () => {
  const { page } = await open('/pets/4')
  const choose = (mimeType, buffer) =>
    page.getByLabel('Photo').setInputFiles({ name: 'a', mimeType, buffer })
  await choose('text/plain', Buffer.from('No picture'))
  await page.getByText('Choose a PNG').waitFor()
  expect(await page.getByRole('progressbar').count()).toBe(0)
  await choose('image/png', await page.screenshot())
  await page.waitForFunction(() => document.querySelector('img')?.naturalWidth > 0)
})

it('hydrates a page whose read failed', async () => {
  const { page } = await open('/pets/999')
  expect(await page.getByText('No pet has that number.').count()).toBe(1)
})

it('grows the gallery', async () => {
  const { page, button } = await open('/gallery')
  await button('Show more').click()
  await expect.poll(() => page.locator('.pet').count()).toBe(16)
})

it("shows the document's rules and the server's at their fields", async () => {
  const { page, button } = await open('/admin')
  const dialog = page.getByRole('dialog')
  const errors = () => dialog.locator('.error').allTextContents()
  await button('Edit Miso').click()
  await dialog.getByLabel('Name').fill('M')
  await dialog.getByLabel('Age').fill('999')
  await button('Save').click()
  await expect.poll(errors).toEqual(['Enter at least 2 characters', 'Enter 80 or less'])
  await dialog.getByLabel('Name').fill('Biscuit')
  await dialog.getByLabel('Age').fill('9')
  await button('Save').click()
  await expect.poll(errors).toEqual(['We already have a Biscuit'])
  expect((await page.request.post(url('/api/pets'), { data: { name: 'M' } })).status()).toBe(422)
})

it.each(['/', '/admin', '/pets/1', '/office'])('fits %s on a phone', async (path) => {
  const { page } = await open(path)
  await page.setViewportSize({ width: 360, height: 700 })
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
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

  await page.goto(url('/account'), { waitUntil: 'hydration' })
  await button('Ask ten times').click()
  await page.getByText('Answers: 10.').waitFor()
  await button('Sign out').click()
  await button('Sign in').waitFor()
  await page.goBack()
  await page.getByText('Staff only').first().waitFor()
})

testWithAnyRows('/api')
