import type { H3Event } from 'h3'
import type { Operation } from '../../core/operation.ts'
import { mapValues } from '../../core/values.ts'
import { fetchUpstream } from '../../server/fetch.ts'
import { MOCK_ROUTE, type MockUrlOf } from '../urls.ts'
import { VISITOR_COOKIE, visitorOf } from '../incoming.ts'

type Methods = Record<string, Operation>

/** How server routes and `useOpenApi` reach one API's mock for one visitor. */
export interface MockUpstream {
  urlOf: (route: string) => string | undefined
  /** The operations, each with the server that answers it. `baseURL` is the real API's. */
  redirect: (methods: Methods, baseURL?: string) => Methods
  fetch: typeof fetchUpstream
}

export type MockUpstreamOf = (event: H3Event, baseKey: string) => MockUpstream

/** Only the mock gets these. The real API gets what it would without mock mode. */
function withVisitor(event: H3Event, init: RequestInit): RequestInit {
  const [cookie, prefer, host] = ['cookie', 'prefer', 'host'].map((name) => event.headers.get(name))
  const headers = new Headers(init.headers)
  headers.set('cookie', `${VISITOR_COOKIE}=${visitorOf(cookie)}`)
  if (host) headers.set('host', host)
  if (prefer && !headers.has('prefer')) headers.set('prefer', prefer)
  return { ...init, headers }
}

export function createMockUpstream(mockUrlOf: MockUrlOf): MockUpstreamOf {
  return (event, baseKey) => {
    const urlOf = (route: string): string | undefined => mockUrlOf(baseKey, route)
    return {
      urlOf,
      redirect: (methods, baseURL) =>
        mapValues(methods, (operation) => {
          const { method, path, server } = operation
          return { ...operation, server: urlOf(`${method} ${path}`) ?? baseURL ?? server }
        }),
      fetch: (url, init) =>
        fetchUpstream(url, url.startsWith(`${MOCK_ROUTE}/`) ? withVisitor(event, init) : init),
    }
  }
}
