export { bindFetch, fetchOperation } from './fetch.ts'
export { useOperation } from './composables/use-operation.ts'

export type { FetchOperation, UseOperation, UseStream } from './types/composables.ts'
