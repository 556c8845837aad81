import { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { createApp, createEvent, defineEventHandler, toPlainHandler } from 'h3'
import { expect, it } from 'vitest'

// The host for Nitro 2 uses these two private names. If h3 changes one, change the host.

it('finds the body that an adapter was given in _requestBody', async () => {
  const app = createApp().use(defineEventHandler((event) => ({ given: event._requestBody })))
  const request = { method: 'POST', path: '/', headers: {}, body: 'Rex' }
  const { body } = await toPlainHandler(app)(request)
  expect(JSON.parse(String(body))).toEqual({ given: 'Rex' })
})

it('marks an event as handled with _handled, before anything is sent', () => {
  const request = new IncomingMessage(new Socket())
  const event = createEvent(request, new ServerResponse(request))
  expect(event.handled).toBe(false)
  event._handled = true
  expect(event.handled).toBe(true)
})
