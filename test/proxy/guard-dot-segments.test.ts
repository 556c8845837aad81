import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it.each([
  '..%2Fstaff',
  '..',
  '.',
  '%2e%2E',
  '%252e%252e%252fstaff',
  'a%2F..%2Fb',
  '..%5Cstaff',
  '..;x',
])('answers 400 to the value %s', async (value) => {
  expect([(await send(`GET /api/pets/${value}`)).status, api.requests]).toEqual([400, []])
})

it.each(['a..b', '...', '.hidden'])('forwards the value %s', async (value) => {
  await send(`GET /api/pets/${value}`)
  expect(api.lines).toEqual([`GET /base/pets/${value}`])
})
