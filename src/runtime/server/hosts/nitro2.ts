import { defineEventHandler, getRequestURL, getRequestWebStream, type H3Event } from 'h3'
import { getRouteRules, useRuntimeConfig } from 'nitropack/runtime'
import type { $Fetch } from 'ofetch'
import type { Incoming, Outgoing } from '../types.ts'
import type { Host, SharingRules } from './host.ts'
import { type Extendable, mayHaveBody, onAborted, splitTarget, toBodyInit } from './messages.ts'
import { dropUpload, isClosed, onSocketClosed, pipe, readSocket } from './socket.ts'

export { useStorage } from 'nitropack/runtime'

export function rulesOf(event: H3Event): SharingRules {
  return getRouteRules(event)
}

/**
 * Elsewhere (in-process calls, other runtimes) h3 has stand-ins for Node's request and response.
 */
function hasSocket({ node, web }: H3Event): boolean {
  return (
    !web?.request &&
    !('__unenv__' in node.req) &&
    typeof node.res.flushHeaders === 'function' &&
    !!node.req.socket?.remotePort
  )
}

/** h3 has decoded `event.path`, and the API must get what the visitor sent. */
function targetOf({ node: { req } }: H3Event): string {
  return req.originalUrl ?? req.url!
}

/** An in-process call inherits Cloudflare's request from its caller, and is not that request. */
function cloudflareRequestOf(event: H3Event): Request | undefined {
  const request: Request | undefined = event.context.cloudflare?.request
  if (request?.method !== event.method) return undefined
  const { pathname, search } = new URL(request.url)
  return pathname + search === targetOf(event) ? request : undefined
}

function bodyOf(event: H3Event): ReturnType<Incoming['body']> {
  if (!mayHaveBody(event.method)) return undefined
  const { req } = event.node
  // `_requestBody` is h3's private name for a body that a web adapter was given. Its public readers
  // do not say whether there is one, and would start to read the socket without a limit.
  if (hasSocket(event) && !req.readableDidRead && !event._requestBody) return readSocket(event.node)
  const given = event._requestBody ?? (req as { body?: BodyInit }).body
  if (given && !(given instanceof Promise)) return new Response(given).body ?? undefined
  // On Cloudflare, Nitro hands on the body of a POST, PUT or PATCH alone. h3 would wait for ever
  // for that of a DELETE.
  const original = cloudflareRequestOf(event)
  const stream = original && !original.bodyUsed ? original.body : getRequestWebStream(event)
  return stream ?? undefined
}

function toIncoming(event: H3Event, depth: number): Incoming {
  const { headers } = event.node.req
  const readHeader = (name: string): string | null =>
    Object.hasOwn(headers, name) && headers[name] !== undefined ? String(headers[name]) : null
  return {
    method: event.method,
    ...splitTarget(targetOf(event), depth),
    headers: { get: readHeader },
    body: () => bodyOf(event),
  }
}

function onVisitorLeft(event: H3Event, leave: () => void): void {
  if (isClosed(event.node)) return leave()
  if (hasSocket(event)) return onSocketClosed(event.node, leave)
  const request = event.web?.request ?? cloudflareRequestOf(event)
  if (request) onAborted(request.signal, leave)
}

/** Cookies join those that the app has set, such as a renewed session. */
function addCookie({ node: { res } }: H3Event, cookie: string): void {
  const earlier = [res.getHeader('set-cookie') ?? []].flat().map(String)
  res.setHeader('set-cookie', [...earlier, cookie])
}

/** Under a cache rule, Nitro keeps what the handler returns, and can store only text. */
function toCacheable({ node: { res } }: H3Event, { body }: Outgoing): unknown {
  const type = String(res.getHeader('content-type'))
  const isStorable = /^application\/(?:.+\+)?json\b/.test(type)
  if (isStorable) return new Response(toBodyInit(body)).text()
  res.setHeader('cache-control', 'no-store')
  return body ?? ''
}

async function respond(event: H3Event, outgoing: Outgoing): Promise<unknown> {
  const { status, headers, body } = outgoing
  const { res } = event.node
  res.statusCode = status
  for (const [name, value] of headers) {
    if (name === 'set-cookie') addCookie(event, value)
    else res.setHeader(name, value)
  }
  if (event.context.cache) return toCacheable(event, outgoing)
  if (!hasSocket(event)) return new Response(toBodyInit(body), { status })

  const uploading = dropUpload(event.node, outgoing)
  // h3 has no setter for `handled`, and its own senders, which set this private name, do not wait
  // for a slow visitor. A download would otherwise look unanswered until its first byte.
  event._handled = true
  if (body instanceof ReadableStream) return pipe(event.node, body)
  if (!uploading || !body) return void res.end(body ?? undefined)
  res.setHeader('content-length', new Blob([body as BlobPart]).size).write(body)
  uploading.then(() => res.end())
}

function setRequestHeader(event: H3Event, name: string, value: string): void {
  event.node.req.headers[name] = value
  event.headers.set(name, value)
}

export const host: Host<H3Event> = {
  defineHandler: defineEventHandler,
  defineMiddleware: defineEventHandler,
  runtimeConfig: (event) => useRuntimeConfig(event),
  fetchInProcess: (path, init) =>
    (globalThis as unknown as { $fetch: $Fetch }).$fetch.native(path, init),
  originOf: (event) => getRequestURL(event).origin,
  requestHeader: ({ headers }, name) => headers.get(name),
  setRequestHeader,
  setResponseHeader: ({ node: { res } }, name, value) =>
    res.headersSent || res.setHeader(name, value),
  waitUntil: (event, work) => (event as Extendable).waitUntil?.(work),
  addCookie,
  toIncoming,
  onVisitorLeft,
  respond,
}
