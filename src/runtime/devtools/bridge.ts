import type { Values } from '../core/values.ts'

/** The BroadcastChannel between the DevTools page and the app. No other origin can join it. */
export const BRIDGE = 'nuxt-openapi-devtools'

export interface FormRequest {
  api: string
  route: string
  params: Values
  /** The body as typed, where it has a number that parsing would round. */
  json?: string
}

/** `id` ties the messages of one exchange together. */
export type BridgeMessage = { id: string } & (
  | { type: 'find' }
  | { type: 'found'; app: string }
  | { type: 'send'; app: string; request: FormRequest }
  | { type: 'ended'; error?: string }
)

/** `crypto.randomUUID` is absent where a dev server is opened by its address on the network. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join('-')
}
