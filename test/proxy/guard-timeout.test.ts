import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it('answers 504 when the API is silent, and hangs up on it', async () => {
  api.answer = () => undefined
  expect(JSON.parse((await send('GET /api/pets/')).text)).toEqual({
    status: 504,
    statusCode: 504,
    message: 'The API did not answer within 1500 ms.',
  })
  await expect.poll(() => api.last.closed).toBe(true)
})

it('answers 502 when the API cannot be reached', async () => {
  api.answer = ({ res }) => void res.destroy()
  expect(JSON.parse((await send('GET /api/pets/')).text)).toEqual({
    status: 502,
    statusCode: 502,
    message: 'The API could not be reached.',
  })
})
