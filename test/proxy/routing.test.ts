import { expect, it } from 'vitest'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it.each([
  'GET /users/7',
  'DELETE /users/ada',
  'GET /users/7/keys',
  'GET /users/me',
  'GET /users/me/keys',
  'DELETE /users/me',
  'GET /exports/7.csv',
  'GET /exports/7.pdf',
  'GET /tiles/1-2',
  'POST /jobs/7:cancel',
  'GET /pets/',
  'QUERY /pets/',
  'GET /docs/q1%2Freport%20%232',
  'GET /docs/100%25',
  'GET /pets/?ids=4,5&q=a%20b+c&q=%26',
  'GET /acme/billing',
])('forwards %s as declared', async (line) => {
  expect((await send(line.replace(' ', ' /api'))).status).toBe(200)
  expect(api.lines).toEqual([line.replace(' ', ' /base')])
})

it('restores the slash that the document has', async () => {
  await send('GET /api/pets')
  expect(api.lines).toEqual(['GET /base/pets/'])
})

it.each([
  ['/api/taken', 'taken over'],
  ['/api/own/thing', "the app's own"],
])('leaves %s to the app', async (path, text) => {
  expect([(await send(`GET ${path}`)).text, api.requests]).toEqual([text, []])
})
