import { join } from 'node:path'
import { expect, it } from 'vitest'
import { startApi } from '../support/api.ts'
import { newVisitor } from '../support/browser.ts'
import { readTree } from '../support/files.ts'
import { root } from '../support/paths.ts'

const core = readTree(join(root, 'dist/runtime/core'))
const api = await startApi(({ path }) => {
  const script = core[path.slice(1)]
  if (script) return new Response(script, { headers: { 'content-type': 'text/javascript' } })
  if (path === '/old') return new Response(null, { status: 307, headers: { location: '/new' } })
  return { path }
})

it('leaves redirects to the browser, which hides their Location', async () => {
  const page = await (await newVisitor()).newPage()
  await page.goto(api.url)
  const data = await page.evaluate(`import('/sdk.js').then(async ({ createClient }) => {
    const getOld = { api: {}, id: 'getOld', method: 'GET', path: '/old' }
    return (await createClient({ getOld }, { baseURL: '/' }).getOld()).data
  })`)
  expect(data).toEqual({ path: '/new' })
})
