import { upperFirst } from 'scule'
import type { CallDefaults, ConnectorsOptions, Generator, SessionOptions } from '../options.ts'
import type { DeepArrays } from '../runtime/core/operation.ts'

export const DEFAULT_API = 'default'

/** The options that shape generated code. */
export interface Settings {
  name: string
  generators: readonly Generator[]
  /** The URL prefix of the server routes, when those are generated. */
  routes?: string
  /** `server.public` */
  public?: string[]
  /** `server.exclude` */
  unrouted?: string[]
  /** `server.scheme` */
  secretScheme?: string
  session?: SessionOptions
  /** `server.forwardHeaders` */
  forwardHeaders?: string[]
  /** `server.forwardCookies` */
  forwardCookies?: boolean
  deepArrays?: DeepArrays
  defaults?: Record<string, CallDefaults>
  connectors?: ConnectorsOptions
}

/** What a named API puts in every export's name. */
export function prefixOf(name: string): string {
  return name === DEFAULT_API ? '' : upperFirst(name)
}

export function configKey(name: string, setting: 'BaseUrl' | 'Secret'): string {
  return `${name === DEFAULT_API ? 'api' : `${name}Api`}${setting}`
}

/** Where an API's options are in `nuxt.config`, for messages. */
export function optionsPathOf(name: string): string {
  return name === DEFAULT_API ? 'openapi' : `openapi.apis.${name}`
}

export function aliasOf(name: string): string {
  return name === DEFAULT_API ? '#openapi' : `#openapi/${name}`
}
