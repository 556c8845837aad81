import { setup, url } from '@nuxt/test-utils/e2e'
import { expect, it } from 'vitest'
import { chromiumOptions } from '../../scripts/chromium.ts'
import { QUICK_BUILD } from '../../scripts/package.ts'
import { root } from '../support/paths.ts'
import { open, testWithAnyRows } from '../support/playground.ts'

await setup({
  rootDir: `${root}/playground`,
  nuxtConfig: { ...QUICK_BUILD, openapi: { mock: { production: true } } },
  browser: true,
  browserOptions: { type: 'chromium', launch: await chromiumOptions() },
})

testWithAnyRows('/api')

it('filters, pages and grows the list', async () => {
  const { page, button } = await open('/admin')
  await page.getByRole('link', { name: '4', exact: true }).click()
  await expect.poll(() => page.locator('tbody tr').count()).toBe(1)
  await page.getByLabel('Status').selectOption('pending')
  const statuses = async () => new Set(await page.locator('td .badge').allTextContents())
  await expect.poll(statuses).toEqual(new Set(['pending']))
  await page.getByRole('link', { name: 'Gallery' }).click()
  await button('Show more').click()
  await expect.poll(() => page.locator('.pet').count()).toBe(16)
})

it("keeps a browser's writes over a reload, in its server rendering, and from others", async () => {
  const [first, second] = [await open('/pets/1'), await open('/')]
  await first.page.getByLabel('Name').fill('Zebedee')
  await Promise.all([first.page.waitForResponse(/pets\/1/), first.button('Rename').click()])

  const htmlOf = async ({ page }) => (await page.goto(url('/'), { waitUntil: 'hydration' })).text()
  expect(await htmlOf(first)).toContain('Zebedee')
  expect(await htmlOf(second)).not.toContain('Zebedee')
  expect(await (await fetch(url('/'))).text()).not.toContain('Zebedee')

  await first.page.evaluate(() => fetch('/_openapi/mock/_reset', { method: 'POST' }))
  expect(await htmlOf(first)).not.toContain('Zebedee')
})

it('runs the guards and transformers of server routes, and the handlers of server/mocks.ts', async () => {
  const { page, button } = await open('/office')
  expect(await page.getByText('Staff only').count()).toBe(25)
  await page.getByRole('link', { name: 'Sign in' }).click()
  await button('Sign in').click()
  await page.getByText('Hello, Guest').waitFor()
  await page.getByRole('link', { name: 'Office' }).click()
  await page.getByText(/takings are €\d/).waitFor()
})
