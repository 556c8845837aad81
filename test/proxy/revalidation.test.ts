import { expect, it, onTestFinished } from 'vitest'
import { startExpress } from '../support/express.ts'
import { proxyApp } from '../support/paths.ts'
import { serveOutput } from '../support/runtime.ts'

it('gets a 304 from Express for a matching If-None-Match', async () => {
  const app = await serveOutput(proxyApp, { NUXT_API_BASE_URL: await startExpress() })
  onTestFinished(app.stop)
  const get = (headers) => fetch(`${app.url}/api/pets/`, { headers })
  const etag = (await get()).headers.get('etag')
  expect((await get({ 'if-none-match': etag })).status).toBe(304)
  expect((await get({ 'if-none-match': '"older"' })).status).toBe(200)
})
