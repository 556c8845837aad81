import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { codeOf, UserError } from '../errors.ts'
import type { Backend } from '../runtime/mock/backend.ts'
import { FORBIDDEN_METHOD, toWebRequest } from '../runtime/mock/incoming.ts'
import { MockRefusal } from '../runtime/mock/refusal.ts'
import { refuse } from '../runtime/mock/reply/errors.ts'

const LOCAL_HOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/

function isLocal(origin: string): boolean {
  return LOCAL_HOST.test(URL.parse(origin)?.hostname ?? '')
}

function preflight({ headers }: IncomingMessage): Response {
  const allowed = {
    'access-control-allow-methods': headers['access-control-request-method']!,
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
  }
  return new Response(null, { status: 204, headers: allowed })
}

function answer(backend: Backend, req: IncomingMessage): Response | Promise<Response> {
  const { method = 'GET', url = '/', headers } = req
  const { origin, host = 'localhost' } = headers
  const isOwnOrigin = origin === `http://${host}`
  // A page of another site could otherwise write, though it could not read the answer.
  if (origin && !isLocal(origin) && !isOwnOrigin)
    return refuse(new MockRefusal(403, 'The mock answers only pages on localhost and 127.0.0.1.'))
  if (method === 'OPTIONS' && headers['access-control-request-method']) return preflight(req)
  if (FORBIDDEN_METHOD.test(method)) return refuse(new MockRefusal(405, `No path has ${method}.`))
  const target = url.startsWith('/') && URL.parse(`http://${host}${url}`)
  if (!target || target.username || target.password)
    return refuse(new MockRefusal(400, "The request's host or path is malformed."))

  // The socket is left open, so that a refusal can still be sent.
  const body = req.iterator({ destroyOnReturn: false })
  return backend.handle(
    toWebRequest(target.href, { method, headers: headers as HeadersInit }, body),
  )
}

async function send(response: Response, req: IncomingMessage, res: ServerResponse): Promise<void> {
  const { origin } = req.headers
  res.statusCode = response.status
  res.setHeaders(response.headers).appendHeader('vary', 'origin')
  if (origin && isLocal(origin)) {
    res.setHeader('access-control-allow-origin', origin)
    res.setHeader('access-control-allow-credentials', 'true')
    res.setHeader('access-control-expose-headers', [...response.headers.keys()].join(', '))
  }
  // What is left of a refused upload is dropped, or the client could not read the answer.
  const isUnread = !req.complete && response.status === 413
  if (isUnread) req.removeAllListeners('readable').resume()
  for await (const chunk of response.body ?? []) {
    if (res.destroyed) return
    res.write(chunk)
  }
  if (isUnread && !req.complete) req.once('end', () => res.end())
  else res.end()
}

/** Serves a mock until the process ends. Resolves to its URL. */
export async function listen(backend: Backend, port: number, host: string): Promise<string> {
  const server = createServer(async (req, res) => {
    try {
      await send(await answer(backend, req), req, res)
    } catch (error) {
      if (!req.socket.destroyed) console.error(`${req.method} ${req.url} failed.`, error)
      if (res.headersSent) res.destroy()
      else res.writeHead(500).end('The mock failed. See its terminal.')
    }
  })
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    throw new UserError(
      `The mock cannot listen on ${host}:${port} (${codeOf(error)}). ` +
        'Choose another --port or --host. --port 0 takes a free port.',
    )
  }
  const { address, port: given } = server.address() as AddressInfo
  return `http://${address.includes(':') ? `[${address}]` : address}:${given}`
}
