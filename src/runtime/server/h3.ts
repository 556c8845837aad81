import { getRequestWebStream, type H3Event, setResponseHeader, setResponseStatus } from 'h3'
import type { Incoming, Outgoing } from './types.ts'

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

/**
 * h3's own stream reads ahead without limit. A socket is left open, so that a refusal can still be
 * sent.
 */
function bodyOf(event: H3Event): Incoming['body'] {
  if (event.method === 'GET' || event.method === 'HEAD') return undefined
  const { req } = event.node
  if (hasSocket(event) && !req.readableDidRead && !event._requestBody)
    return req.iterator({ destroyOnReturn: false })
  const given = event._requestBody ?? (req as { body?: BodyInit }).body
  const isAtHand = given && !(given instanceof Promise)
  const stream = isAtHand ? new Response(given).body : getRequestWebStream(event)
  return stream ?? undefined
}

/** `depth` is the number of segments before the document's path. */
export function toIncoming(event: H3Event, depth: number): Incoming {
  const { originalUrl, url, headers } = event.node.req
  // h3 has decoded `event.path`, and the API must get what the visitor sent.
  const target = (originalUrl ?? url!).replace(/^https?:\/\/[^/]*/i, '')
  const [fullPath = '', ...search] = target.split('?')
  const segments = fullPath.split('/').slice(depth + 1)
  const readHeader = (name: string): string | null =>
    Object.hasOwn(headers, name) && headers[name] !== undefined ? String(headers[name]) : null
  return {
    method: event.method,
    path: segments.map((segment) => `/${segment}`).join(''),
    search: search.join('?'),
    headers: { get: readHeader },
    body: bodyOf(event),
  }
}

export function onVisitorLeft(event: H3Event, leave: () => void): void {
  if (!hasSocket(event)) return event.web?.request?.signal.addEventListener('abort', leave)
  const { res } = event.node
  res.once('close', () => {
    if (!res.writableFinished) leave()
  })
}

/**
 * h3 writes as fast as the API sends, which would hold a slow visitor's whole download in memory.
 */
async function pipe({ node: { res } }: H3Event, body: ReadableStream<Uint8Array>): Promise<void> {
  let resume: (() => void) | undefined
  const wake = (): void => resume?.()
  res.on('drain', wake).on('close', wake)
  if (res.getHeader('content-type')?.toString().includes('event-stream')) res.flushHeaders()
  try {
    const reader = body.getReader()
    while (true) {
      const { done, value } = await reader.read()
      if (done || res.destroyed) break
      const hasRoom = res.write(value)
      if (!hasRoom) await new Promise<void>((resolve) => (resume = resolve))
    }
    res.end()
  } catch (error) {
    // The status is gone already. Cutting the connection is the only way to say that the body is
    // not whole.
    if (!res.destroyed) console.error("[openapi] The API's response broke off.", error)
    res.destroy()
  }
}

/** Cookies join those that the app has set, such as a renewed session. */
function addCookie(event: H3Event, cookie: string): void {
  const earlier = [event.node.res.getHeader('set-cookie') ?? []].flat().map(String)
  setResponseHeader(event, 'set-cookie', [...earlier, cookie])
}

/** Returns what the handler should return. */
export async function respond(
  event: H3Event,
  { status, headers, body }: Outgoing,
): Promise<unknown> {
  setResponseStatus(event, status)
  for (const [name, value] of headers) {
    if (name === 'set-cookie') addCookie(event, value)
    else setResponseHeader(event, name, value)
  }
  if (!hasSocket(event)) {
    // As bytes, since a Response would label text as text/plain.
    const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body
    return new Response(bytes as BodyInit | null, { status })
  }

  // Whatever is left of a refused upload is read and dropped, or the visitor could not read the
  // answer.
  const { req, res } = event.node
  const draining = !req.complete && status >= 400
  if (draining) req.removeAllListeners('readable').resume()
  event._handled = true
  if (body instanceof ReadableStream) return pipe(event, body)
  if (!draining || res.shouldKeepAlive || !body) return void res.end(body ?? undefined)

  // Ending now would close the connection under the upload.
  res.setHeader('content-length', new Blob([body as BlobPart]).size).write(body)
  req.once('end', () => res.end())
}
