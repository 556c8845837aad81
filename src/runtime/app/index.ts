export { bindFetch, fetchOperation } from './composables/fetch.ts'
export { useOperation } from './composables/use-operation.ts'

export type { FetchOperation, UseOperation, UseStream } from './types/composables.ts'
