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

it("filters the list with the plugin's header, and opens a pet", async () => {
  const { page, requests } = await open('/')
  const [request] = await Promise.all([
    page.waitForRequest(/\/api\/pets/),
    page.getByLabel('Status').selectOption('pending'),
  ])
  expect(request.headers()['x-client']).toBe('playground')
  await expect.poll(() => page.locator('.pet').count()).toBe(6)
  await page.getByText('Clover').click()
  await page.getByRole('heading', { name: 'Clover' }).waitFor()
  expect(requests).toEqual(['GET /api/pets?status=pending', 'GET /api/pets/3'])
})

it('prefetches on hover, goes back with no request, and undoes a refused edit', async () => {
  const { page, requests, button } = await open('/instant')
  await Promise.all([page.waitForResponse(/\/api\/pets/), page.getByText('Miso').hover()])
  await page.getByText('Miso').click()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()
  await page.goBack()
  await page.getByText('Miso').click()
  await page.getByRole('heading', { name: 'Miso' }).waitFor()
  expect(requests).toEqual(['GET /api/pets/2'])

  let refuse
  await page.route('**/api/pets/2', (route) => (refuse = () => route.continue()), { times: 1 })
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
  expect(requests).toEqual(['POST /api/pets', 'POST /api/pets', 'GET /api/pets/27'])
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
