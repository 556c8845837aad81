declare module '#build/openapi-headers.mjs' {
  export const headersModule: { default?: () => unknown; useApiHeaders?: () => unknown }
}

interface ImportMeta {
  readonly client: boolean
  readonly server: boolean
  readonly dev: boolean
}

declare module '#imports' {
  export function useRuntimeConfig(
    event?: unknown,
  ): Record<string, unknown> & { app: { baseURL: string }; public: Record<string, unknown> }
}
