import { createPage, url } from '@nuxt/test-utils/e2e'
import { expect, it, onTestFinished } from 'vitest'
import { throttle } from './throttle.ts'

/** A hydrated page, with the API requests that it makes from then on. It must not log a problem. */
export async function open(path) {
  const page = await createPage()
  const [requests, problems] = [[], []]
  page.on(
    'request',
    (request) =>
      /\/(?:backend|api|_openapi)\//.test(request.url()) &&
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

/** The tests that depend on no particular row. `base` is where the browser finds the API. */
export function testWithAnyRows(base) {
  it('fills a bar while a photo is sent', async () => {
    const { page } = await open('/pets/2')
    await throttle(page, 2_000_000)
    const photo = { name: 'miso.png', mimeType: 'image/png', buffer: Buffer.alloc(3_000_000) }
    await page.getByLabel('Photo').setInputFiles(photo)
    await page.waitForFunction(() => document.querySelector('progress')?.value % 1 > 0)
    await page.getByText('Received 3000000 bytes.').waitFor()
  })

  it('shows the live feed', async () => {
    const { page } = await open('/live')
    await expect.poll(() => page.locator('.feed li').count()).toBeGreaterThan(0)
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

    await button('Delete Xenah').press('Enter')
    await press('Tab', 'Enter')
    await button('Delete Xenah').waitFor({ state: 'detached' })

    const list = `GET ${base}/pets?page=1&per_page=8`
    expect(requests.map((line) => line.replace(/\/\d+$/, '/id'))).toEqual([
      `POST ${base}/pets`,
      list,
      `PUT ${base}/pets/id`,
      list,
      `DELETE ${base}/pets/id`,
      list,
    ])
  })
}
