import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { startProxy } from '../support/proxy.ts'

const { api, send } = await startProxy()

it('transforms a success, whatever media type or range the caller asks for', async () => {
  api.answer = ({ headers }) =>
    headers.accept === 'text/csv' || headers.range
      ? new Response('salary\n9')
      : { name: 'Bo', salary: 9 }
  for (const headers of [{}, { accept: 'text/csv' }, { range: 'bytes=0-20' }]) {
    expect((await send('GET /api/staff/1', { headers })).text).toBe('{"name":"Bo","seenBy":"ada"}')
  }
})

it.each([
  [500, 'the transformer throws', () => ({ salary: -9 })],
  [
    502,
    'the API sends another media type all the same',
    () => new Response('salary\n9', { headers: { 'content-type': 'text/csv' } }),
  ],
])('answers %i without the data when %s', async (status, _, answer) => {
  api.answer = answer
  const response = await send('GET /api/staff/1?format=csv')
  expect(response.status).toBe(status)
  expect(response.text).not.toMatch(/salary|stack/)
})

it('leaves a failure alone', async () => {
  api.answer = () => reply(404, { message: 'Nobody' })
  expect((await send('GET /api/staff/1')).text).toBe('{"message":"Nobody"}')
})

it('keeps the media types of routes whose transformer changes nothing', async () => {
  api.answer = () =>
    new Response('{ "id": 9007199254740993 }', {
      headers: { 'content-type': 'application/json', etag: '"1"' },
    })
  expect(await send('GET /api/pets/1')).toMatchObject({
    text: '{ "id": 9007199254740993 }',
    headers: { etag: '"1"' },
  })
})
