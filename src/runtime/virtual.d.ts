declare module '#build/openapi-headers.mjs' {
  export const headersModule: { default?: () => unknown; useApiHeaders?: () => unknown }
}

declare module '#build/openapi-settings.mjs' {
  /** How the app's Nuxt is set to treat async data, which the composables follow. */
  export const asyncDataSettings: {
    deep: boolean
    /** Nuxt 3 has `null` here, which its types do not show either. */
    noData: undefined
    noError: undefined
    pendingWhenIdle: boolean
    purge: boolean
    /** Whether `getCachedData` is asked before every run, or only the first. */
    granular: boolean
  }
  export const sharesPrerenderData: boolean
}

interface ImportMeta {
  readonly client: boolean
  readonly server: boolean
  readonly dev: boolean
  readonly prerender: boolean
}

declare module '#imports' {
  export function useRuntimeConfig(
    event?: unknown,
  ): Record<string, unknown> & { app: { baseURL: string }; public: Record<string, unknown> }
}
