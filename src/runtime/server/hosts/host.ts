import type { Incoming, Outgoing } from '../types.ts'

export type RuntimeConfig = Record<string, unknown> & {
  app: { baseURL: string }
  public: Record<string, unknown>
}

/** The parts of unstorage that sessions use. */
export interface StorageDriver {
  name?: string
  getInstance?: () => unknown
}

export interface Storage {
  getItem: (key: string) => Promise<unknown>
  setItem: (key: string, value: object, options: { ttl: number }) => Promise<void>
  removeItem: (key: string) => Promise<void>
  getKeys: (base: string) => Promise<string[]>
  getMount: (key: string) => { base: string; driver: StorageDriver }
  mount: (base: string, driver: StorageDriver) => unknown
}

/** The route rules that share one answer between visitors. */
export type SharingRules = Partial<Record<'cache' | 'isr' | 'swr' | 'prerender', unknown>>

/** All that differs between Nitro 2 with h3 1, and Nitro 3 with h3 2. */
export interface Host<Event> {
  defineHandler: (handler: (event: Event) => unknown) => unknown
  defineMiddleware: (middleware: (event: Event) => void) => unknown
  runtimeConfig: (event?: Event) => RuntimeConfig
  /** Calls one of the app's own routes. */
  fetchInProcess: (path: string, init: RequestInit) => Promise<Response>
  originOf: (event: Event) => string
  requestHeader: (event: Event, name: string) => string | null
  /** Changes the request for the handlers that follow. */
  setRequestHeader: (event: Event, name: string, value: string) => void
  setResponseHeader: (event: Event, name: string, value: string) => void
  /** Keeps a platform from ending the work with the request. */
  waitUntil: (event: Event, work: Promise<unknown>) => void
  /** Adds a `Set-Cookie` header to the response. */
  addCookie: (event: Event, cookie: string) => void
  /** `depth` is the number of segments before the document's path. */
  toIncoming: (event: Event, depth: number) => Incoming
  onVisitorLeft: (event: Event, leave: () => void) => void
  /** Returns what the handler should return. */
  respond: (event: Event, outgoing: Outgoing) => unknown
}
