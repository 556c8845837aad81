import { isJson, streamFormat } from '../../core/media.ts'
import type { Schema } from '../../core/schema.ts'
import { toWireJson } from '../app-values.ts'
import type { Exchange } from '../exchange.ts'
import { type Choice, orderFor } from './data.ts'
import { concreteType, encode } from './encode.ts'
import { toStream } from './stream.ts'

export interface Outcome {
  data: unknown
  /** Headers whose true value is known. `null` leaves a declared one out. */
  headers?: Record<string, string | null>
}

/** Where the mock's redirects lead, so that following one stays on this machine. */
export const REDIRECT_TARGET = '/_redirected'

/** A made-up value in one of these would break the reply, or send the client astray. */
const NEVER_MADE_UP =
  /^(?:content-(?:type|length|encoding|range)|transfer-encoding|connection|link|set-cookie|access-control-.*)$/

function madeUpHeader(exchange: Exchange, choice: Choice, name: string, schema: Schema): string {
  const { key, place } = orderFor(exchange, choice)
  const order = {
    key: `${key} ${name}`,
    place: place.replace(/body$/, name),
    name,
    prefersExamples: true,
  }
  const value = exchange.madeUp.get(order.key, () => exchange.maker.create([schema], order))
  const isHttpDate = /^(?:date|expires|last-modified|sunset)$/.test(name)
  const text =
    isHttpDate && Date.parse(String(value))
      ? new Date(String(value)).toUTCString()
      : [value].flat().join()
  return text.replace(/[^ -~]+/g, ' ')
}

function headersOf(exchange: Exchange, choice: Choice, known: Outcome['headers'] = {}): Headers {
  const headers = new Headers()
  for (const [name, schema] of choice.response.headers) {
    if (NEVER_MADE_UP.test(name) || Object.hasOwn(known, name) || !/^[\w-]+$/.test(name)) continue
    headers.set(name, madeUpHeader(exchange, choice, name, schema))
  }
  for (const [name, value] of Object.entries(known)) if (value !== null) headers.set(name, value)
  const isRedirect = /^30[12378]$/.test(String(choice.status))
  if (isRedirect) headers.set('location', exchange.base + REDIRECT_TARGET)
  // The same URL has another answer after a write, and for another visitor.
  headers.set('cache-control', 'no-store')
  return headers
}

export function respond(exchange: Exchange, choice: Choice, outcome: Outcome): Response {
  const { status, media } = choice
  const { data } = outcome
  const headers = headersOf(exchange, choice, outcome.headers)
  const hasNoBody = [204, 205, 304].includes(status) || (!media && data == null)
  if (hasNoBody) return new Response(null, { status, headers })

  const shape = exchange.maker.shapeOf(media ? [media.schema] : [])
  const type = concreteType(media?.type ?? '*/*', shape.type === 'binary' || data instanceof Blob)
  headers.set('content-type', type)
  if (exchange.request.method === 'HEAD') return new Response(null, { status, headers })
  const init = { status, headers }
  if (streamFormat(type)) return new Response(toStream(exchange, media!, [data].flat()), init)
  if (isJson(type) && !(data instanceof Blob))
    return new Response(toWireJson(exchange.maker, media?.schema, data ?? null), init)
  return new Response(encode(data, type, shape.name), init)
}
