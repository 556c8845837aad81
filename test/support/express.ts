import { once } from 'node:events'
import express from 'express'
import { onTestFinished } from 'vitest'

/** Express, with its own ETags, answering the same JSON for every path until the test ends. */
export async function startExpress() {
  const server = express()
    .use((_, res) => res.json({ name: 'Rex' }))
    .listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}
