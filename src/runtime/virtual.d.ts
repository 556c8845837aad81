declare module '#build/openapi-headers.mjs' {
  /** Absent in an app without `useApiHeaders`. A function, since that file may import ours. */
  export const findApiHeaders: (() => () => unknown) | undefined
}

/** How the app's Nuxt is set to treat async data, which the composables follow. */
declare module '#build/openapi-settings.mjs' {
  /** Nuxt 3 has `null` for these two, which its types do not show either. */
  export const noData: undefined
  export const noError: undefined
  export const pendingWhenIdle: boolean
  export const purge: boolean
  export const hasPages: boolean
  /** `experimental.defaults.useFetch`, if it sets anything. */
  export const fetchDefaults: object | undefined
  export const sharesPrerenderData: boolean
}

declare module '#build/openapi-checks.mjs' {
  /** Whether the config has `validate: 'error'` anywhere. Without it, a build holds no check. */
  export const checksCanFail: boolean
  /** The module option `validate`, by API. */
  export const modes: Record<string, import('./core/types/errors.ts').ValidateMode>
  export const devtoolsPath: string
}

declare module '#build/openapi-filters.mjs' {
  /** By API and route, as in `default GET /pets`, and then by parameter. */
  export const filterRules: Record<
    string,
    Record<string, import('./app/url/filter-values.ts').FilterRule>
  >
}

/** Only there in an app with the option `session`. */
declare module '#build/openapi-sessions.mjs' {
  export const sessionApis: Record<string, import('./app/session/types.ts').SessionOperations>
}

/** Only filled in dev. */
declare module '#build/openapi-operations.mjs' {
  /** Each API's `operations.js`. */
  export const modules: Record<string, { id?: string; path: string; tags?: string[] }>[]
}

/** Both are absent without mock mode. */
declare module '#openapi-mock/app' {
  export const mockUrlOf: import('./mock/urls.ts').MockUrlOf | undefined
}
declare module '#openapi-mock/nitro' {
  export const mockUpstream: import('./mock/nitro/upstream.ts').MockUpstreamOf | undefined
}

/** One of `server/hosts`, by the app's Nitro. Both events have the `method` and `headers` of h3 1. */
declare module '#openapi-host' {
  export const host: import('./server/hosts/host.ts').Host<import('h3').H3Event>
  export function useStorage(): import('./server/hosts/host.ts').Storage
  export function rulesOf(
    event: import('h3').H3Event,
  ): import('./server/hosts/host.ts').SharingRules
}

declare module 'nitropack/runtime' {
  export function useStorage(): import('./server/hosts/host.ts').Storage
  export function getRouteRules(event: unknown): object
  export function useRuntimeConfig(event?: unknown): import('./server/hosts/host.ts').RuntimeConfig
}

declare module 'nitro/runtime-config' {
  export function useRuntimeConfig(): import('./server/hosts/host.ts').RuntimeConfig
}

declare module 'nitro/storage' {
  export function useStorage(): import('./server/hosts/host.ts').Storage
}

declare module 'nitro/app' {
  export function getRouteRules(method: string, path: string): { routeRules?: object }
  export function serverFetch(path: string, init: RequestInit): Promise<Response>
}

interface ImportMeta {
  readonly client: boolean
  readonly server: boolean
  readonly dev: boolean
  readonly prerender: boolean
}

// Values come from here and not from `#app`, whose index would put `NuxtLink` and `useFetch` in
// the entry chunk of an app that uses neither.
declare module '#imports' {
  export {
    clearNuxtData,
    createError,
    defineNuxtPlugin,
    definePayloadReducer,
    definePayloadReviver,
    isNuxtError,
    onNuxtReady,
    tryUseNuxtApp,
    useAsyncData,
    useNuxtApp,
    useRequestEvent,
    useRequestFetch,
    useRequestHeaders,
    useResponseHeader,
    useRoute,
    useRouter,
  } from '#app'
}
