import { getRouteRules, serverFetch } from 'nitro/app'
import { useRuntimeConfig } from 'nitro/runtime-config'
import { defineEventHandler, type RequestEvent } from 'nuxt/server'
import { Refusal } from '../refusal.ts'
import type { Incoming, Outgoing } from '../types.ts'
import type { Host, SharingRules } from './host.ts'
import { type Extendable, mayHaveBody, onAborted, splitTarget, toBodyInit } from './messages.ts'
import { dropUpload, isClosed, readSocket, type Socket } from './socket.ts'

export { useStorage } from 'nitro/storage'

export function rulesOf({ req, url }: RequestEvent): SharingRules {
  return getRouteRules(req.method, url.pathname).routeRules ?? {}
}

/** Each request as it arrived, before Nuxt made its body one that can be read twice. */
const originals = /* @__PURE__ */ new WeakMap<RequestEvent, Request>()

/** Nuxt's wrapper lets `getAuthContext` read the body, by holding all of it in memory. */
function defineHandler(handler: (event: RequestEvent) => unknown): unknown {
  const wrapped = defineEventHandler(handler)
  return (event: RequestEvent) => {
    originals.set(event, event.req)
    return wrapped(event)
  }
}

function nodeOf({ req }: RequestEvent): Socket | undefined {
  const { node } = (req as { runtime?: { node?: Socket } }).runtime ?? {}
  return node?.res && node
}

function socketOf(event: RequestEvent): Socket | undefined {
  const node = nodeOf(event)
  return node?.req.socket?.remotePort ? node : undefined
}

function onVisitorLeft(event: RequestEvent, leave: () => void): void {
  const node = nodeOf(event)
  if (node && isClosed(node)) leave()
  else onAborted(event.req.signal, leave)
}

function bodyOf(event: RequestEvent): ReturnType<Incoming['body']> {
  if (!mayHaveBody(event.req.method)) return undefined
  const socket = socketOf(event)
  if (socket && !socket.req.readableDidRead) return readSocket(socket)
  const unread = [originals.get(event), event.req].find((request) => request?.bodyUsed === false)
  if (unread) return unread.body ?? undefined
  const cause = new TypeError(
    'A middleware has used up the body. Define it with defineEventHandler from nuxt/server.',
  )
  throw new Refusal(500, 'The body could not be read.', cause)
}

function toIncoming(event: RequestEvent, depth: number): Incoming {
  // h3 has changed the escapes in `event.url`, and the API must get what the visitor sent.
  const { method, url, headers } = event.req
  return { method, ...splitTarget(url, depth), headers, body: () => bodyOf(event) }
}

/**
 * Takes over the headers that the app has set, such as a renewed session's cookie. h3 would drop
 * them from a failure, and put them over ours in a success.
 */
function mergeHeaders({ res }: RequestEvent, own: Outgoing['headers']): Headers {
  const headers = new Headers(res.headers)
  for (const name of headers.keys()) res.headers.delete(name)
  for (const [name, value] of own) {
    if (name === 'set-cookie') headers.append(name, value)
    else headers.set(name, value)
  }
  return headers
}

/** Node sends the headers with the first chunk, and the first event may be long in coming. */
function startAtOnce(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const start = (controller: TransformStreamDefaultController): void =>
    controller.enqueue(new Uint8Array())
  return body.pipeThrough(new TransformStream({ start }))
}

function endAfter(bytes: Uint8Array, until: Promise<void>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start: (controller) => controller.enqueue(bytes),
    pull: (controller) => until.then(() => controller.close()),
  })
}

function respond(event: RequestEvent, outgoing: Outgoing): Response {
  const headers = mergeHeaders(event, outgoing.headers)
  const socket = socketOf(event)
  const uploading = socket && dropUpload(socket, outgoing)
  let body = toBodyInit(outgoing.body)
  if (body instanceof Uint8Array) {
    headers.set('content-length', String(body.length))
    if (uploading) body = endAfter(body, uploading)
  } else if (
    body instanceof ReadableStream &&
    headers.get('content-type')?.includes('event-stream')
  )
    body = startAtOnce(body)
  return new Response(body, { status: outgoing.status, headers })
}

/** A platform's own request may have headers that cannot be changed. */
function setRequestHeader({ req }: RequestEvent, name: string, value: string): void {
  const headers = new Headers(req.headers)
  headers.set(name, value)
  Object.defineProperty(req, 'headers', { value: headers, configurable: true })
}

function waitUntil({ req }: RequestEvent, work: Promise<unknown>): void {
  // Nuxt wraps a request that has a body in a Proxy that binds each method. On Bun this one is a
  // frozen property, and reading it through that Proxy throws.
  const own = Object.getOwnPropertyDescriptor(req, 'waitUntil')?.value as Extendable['waitUntil']
  if (own) own(work)
  else (req as Extendable).waitUntil?.(work)
}

export const host: Host<RequestEvent> = {
  defineHandler,
  defineMiddleware: (middleware) => middleware,
  runtimeConfig: () => useRuntimeConfig(),
  // Nitro's app imports this file by way of its middleware, so it may not have loaded yet.
  fetchInProcess: (path, init) => serverFetch(path, init),
  originOf: ({ url }) => url.origin,
  requestHeader: ({ req }, name) => req.headers.get(name),
  setRequestHeader,
  setResponseHeader: ({ res }, name, value) => res.headers.set(name, value),
  waitUntil,
  addCookie: ({ res }, cookie) => res.headers.append('set-cookie', cookie),
  toIncoming,
  onVisitorLeft,
  respond,
}
