import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { afterAll, beforeEach } from 'vitest'

export const reply = (status, body, headers = {}) => Response.json(body, { status, headers })

/**
 * A real server on loopback that records what it is sent. Set `answer` to a function of the request:
 * it returns JSON or a Response, or writes to `request.res` itself.
 */
export async function startApi(fallback = () => ({})) {
  let gate
  const api = {
    url: '',
    requests: [],
    answer: fallback,
    /** Keeps back the replies to the requests that `matches` accepts, until `release()`. */
    hold(matches = () => true) {
      gate = { matches, ...Promise.withResolvers() }
    },
    release() {
      gate?.resolve()
      gate = undefined
    },
    get last() {
      return api.requests.at(-1)
    },
    get lines() {
      return api.requests.map(({ method, url }) => `${method} ${url}`)
    },
  }

  const server = createServer(async (req, res) => {
    if (req.headers.origin) {
      for (const name of ['allow-origin', 'allow-headers', 'allow-methods', 'expose-headers'])
        res.setHeader(`access-control-${name}`, '*')
      if (req.method === 'OPTIONS')
        return res
          .setHeader(
            'access-control-allow-headers',
            req.headers['access-control-request-headers'] ?? '',
          )
          .end()
    }
    const [path, search] = req.url.split('?')
    const request = {
      method: req.method,
      url: req.url,
      path,
      query: Object.fromEntries(new URLSearchParams(search)),
      headers: req.headers,
      res,
      closed: false,
    }
    res.on('close', () => (request.closed = true))
    // A body that the sender gives up on leaves no request.
    request.bytes = await buffer(req).catch(() => undefined)
    if (!request.bytes) return
    request.text = request.bytes.toString()
    api.requests.push(request)

    const result = await api.answer(request)
    if (gate?.matches(request)) await gate.promise
    if (res.headersSent || result === undefined) return
    const response = result instanceof Response ? result : Response.json(result)
    res
      .writeHead(response.status, [...response.headers].flat())
      .end(Buffer.from(await response.arrayBuffer()))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  api.url = `http://127.0.0.1:${server.address().port}`

  beforeEach(() => {
    api.release()
    Object.assign(api, { requests: [], answer: fallback })
  })
  afterAll(() => server.close().closeAllConnections())
  return api
}
