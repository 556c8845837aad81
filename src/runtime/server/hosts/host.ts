import type { Incoming, Outgoing } from '../types.ts'

export type RuntimeConfig = Record<string, unknown> & {
  app: { baseURL: string }
  public: Record<string, unknown>
}

/** All that differs between Nitro 2 with h3 1, and Nitro 3 with h3 2. */
export interface Host<Event> {
  defineHandler: (handler: (event: Event) => unknown) => unknown
  defineMiddleware: (middleware: (event: Event) => void) => unknown
  runtimeConfig: (event?: Event) => RuntimeConfig
  /** Calls one of the app's own routes. */
  fetchInProcess: (path: string, init: RequestInit) => Promise<Response>
  originOf: (event: Event) => string
  /** Changes the request for the handlers that follow. */
  setRequestHeader: (event: Event, name: string, value: string) => void
  /** Adds a `Set-Cookie` header to the response. */
  addCookie: (event: Event, cookie: string) => void
  /** `depth` is the number of segments before the document's path. */
  toIncoming: (event: Event, depth: number) => Incoming
  onVisitorLeft: (event: Event, leave: () => void) => void
  /** Returns what the handler should return. */
  respond: (event: Event, outgoing: Outgoing) => unknown
}
