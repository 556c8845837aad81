import { once } from 'node:events'
import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { expect } from 'vitest'
import { startApi } from './api.ts'
import { serveBuild } from './nuxt.ts'
import { proxyApp } from './paths.ts'
import { runtime } from './runtime.ts'

export const SECRET = 'fixture-secret'

/** The proxy fixture's production build, in front of an API that records what arrives. */
export async function startProxy(env = {}) {
  const api = await startApi()
  const app = await serveBuild(proxyApp, {
    NUXT_API_BASE_URL: `${api.url}/base`,
    NUXT_SHOP_API_BASE_URL: api.url,
    ...env,
  })

  /** Sends the path as it is written, which fetch would not. The visitor is signed in unless `cookie` is given. */
  async function send(line, { headers, body } = {}) {
    const [method, path] = line.split(' ')
    const outgoing = request(app.url, {
      method,
      path,
      agent: false,
      headers: { cookie: 'user=ada', ...headers },
    })
    for (const chunk of Array.isArray(body) ? body : []) outgoing.write(chunk)
    const [response] = await once(outgoing.end(Array.isArray(body) ? undefined : body), 'response')
    // Off Node, a server may close the connection on the rest of an upload that it has refused.
    if (runtime !== 'node') outgoing.on('error', (error) => expect(error.code).toBe('EPIPE'))
    const bytes = await buffer(response)
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
  }
  return { api, app, send }
}
