import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { visit } from '../support/browser.ts'
import { readTree } from '../support/files.ts'
import { proxyApp } from '../support/paths.ts'
import { SECRET, startProxy } from '../support/proxy.ts'

const { api, app } = await startProxy()

it('go through the routes on the server and in the browser, and show neither secret nor origin', async () => {
  api.answer = ({ path, headers }) =>
    path.endsWith('failing')
      ? reply(400, `${api.url}/base ${headers.authorization}`)
      : { salary: 9 }
  const page = await visit(app.url)
  expect(api.requests).toEqual([])

  await page.context().addCookies([{ name: 'user', value: 'ada', url: app.url }])
  const html = await (await page.reload()).text()
  await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
  expect(JSON.parse(await page.textContent('pre'))).toEqual([
    { salary: 9 },
    { seenBy: 'ada' },
    '/api Bearer hidden',
  ])
  expect(api.lines.sort()).toEqual([
    'GET /base/docs/q1%2Freport%20%232',
    'GET /base/pets/failing',
    'GET /base/staff/1',
  ])

  await page.click('button')
  await expect
    .poll(() => api.lines.slice(3).sort())
    .toEqual(['GET /base/docs/b', 'POST /base/pets/'])
  expect(page.problems).toEqual([])

  const everything = [html, ...Object.values(readTree(`${proxyApp}/.output/public`))].join()
  expect(
    [SECRET, new URL(api.url).host, 'documented-origin'].filter((text) =>
      everything.includes(text),
    ),
  ).toEqual([])
})
