import { once } from 'node:events'
import { createServer, request as requestPlain } from 'node:http'
import { request as requestSecure } from 'node:https'
import { buffer } from 'node:stream/consumers'
import { afterAll } from 'vitest'

const servers = []
afterAll(() => servers.forEach((server) => server.close()))

/** Stands before a backend, since only what it was asked and what it answered shows the tokens. */
export async function startRecorder(target, ca) {
  const send = target.startsWith('https:') ? requestSecure : requestPlain
  const calls = []
  const server = createServer(async (request, response) => {
    const { method, url: path, headers } = request
    const body = await buffer(request)
    const asked = send(target + path, { method, headers, ca, agent: false }).end(body)
    const [answer] = await once(asked, 'response')
    const reply = await buffer(answer)
    const { statusCode: status } = answer
    calls.push({ method, path, headers, status, body: String(body), reply: String(reply) })
    response.writeHead(status, answer.headers).end(reply)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  servers.push(server)
  return { url: `http://127.0.0.1:${server.address().port}`, calls }
}
