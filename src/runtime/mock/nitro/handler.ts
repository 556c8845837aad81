import { host } from '#openapi-host'
import type { H3Event } from 'h3'
import { streamFormat } from '../../core/media.ts'
import { suggest } from '../../core/suggest.ts'
import { Backend } from '../backend.ts'
import { FORBIDDEN_METHOD, toWebRequest, visitorOf } from '../incoming.ts'
import type { MockPlan } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import { refuse } from '../reply/errors.ts'
import type { AnyHandlers, MockSettings } from '../types.ts'
import { MOCK_ROUTE } from '../urls.ts'

export interface ServedApi {
  plan: MockPlan
  settings: MockSettings
  /** The routes that the real API answers. */
  real: string[]
  /** The exports of `server/mocks.ts` that may hold its handlers. */
  exports: string[]
}

function startBackend(api: ServedApi, file: Record<string, AnyHandlers>, baseURL: string): Backend {
  const operations = api.plan.operations.filter(
    ({ method, path }) => !api.real.includes(`${method} ${path}`),
  )
  const handlers = api.exports.map((name) => file[name]).find(Boolean)
  return new Backend({ ...api.plan, operations }, { ...api.settings, handlers, baseURL })
}

/** Serves every API's mock below one route. `file` is what `server/mocks.ts` exports. */
export function createMockHandler(
  apis: Record<string, ServedApi>,
  file: Record<string, AnyHandlers> = {},
): unknown {
  const backends = new Map<string, Backend>()

  async function answer(event: H3Event, signal: AbortSignal): Promise<Response> {
    const root = host.runtimeConfig(event).app.baseURL.replace(/\/$/, '') + MOCK_ROUTE
    const { method, path, search, body } = host.toIncoming(event, root.split('/').length - 1)
    if (FORBIDDEN_METHOD.test(method)) return refuse(new MockRefusal(405, `No path has ${method}.`))
    const name = path.split('/')[1] ?? ''
    if (name === '_reset') {
      if (method !== 'POST')
        return refuse(new MockRefusal(405, 'Use POST.', { headers: { allow: 'POST' } }))
      const visitor = visitorOf(event.headers.get('cookie'))
      for (const { store } of backends.values()) store.forget(visitor)
      return new Response(null, { status: 204 })
    }
    if (!Object.hasOwn(apis, name)) {
      const hint = suggest(name.slice(0, 100), Object.keys(apis))
      return refuse(
        new MockRefusal(
          404,
          `The path must start with ${root}/ and the name of a mocked API.${hint}`,
        ),
      )
    }

    if (!backends.has(name)) backends.set(name, startBackend(apis[name]!, file, `${root}/${name}`))
    const url = `${host.originOf(event)}${root}${path}${search && `?${search}`}`
    return backends
      .get(name)!
      .handle(toWebRequest(url, { method, headers: event.headers, signal }, body()))
  }

  return host.defineHandler(async (event) => {
    const controller = new AbortController()
    host.onVisitorLeft(event, () => controller.abort())
    let response: Response
    try {
      response = await answer(event, controller.signal)
    } catch (error) {
      // Nobody is left to answer.
      if (controller.signal.aborted) return null
      throw error
    }
    const { status, headers } = response
    const isStream = streamFormat(headers.get('content-type') ?? '')
    const body =
      response.body && !isStream ? new Uint8Array(await response.arrayBuffer()) : response.body
    return host.respond(event, { status, headers: [...headers], body })
  })
}
