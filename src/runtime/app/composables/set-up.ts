import { fetchDefaults } from '#build/openapi-settings.mjs'
import { type ComponentInternalInstance, getCurrentInstance, onMounted } from 'vue'
import type { Operation } from '../../core/operation.ts'
import { type CallContext, withDefaults } from '../request/call.ts'
import { useCallContext } from '../request/context.ts'
import type { AnyOptions } from '../types/options.ts'

/** All that is fixed when a composable is called. */
export interface SetUp extends CallContext {
  component: ComponentInternalInstance | null
  operation: Operation
  /** The export's name, which starts its keys. */
  name: string
  raw: boolean
  params: unknown
  options: AnyOptions
  givenKey: AnyOptions['key']
  /** Names the place of the call in the source. */
  site: string
}

type Arguments = [params?: unknown, options?: AnyOptions, key?: AnyOptions['key']]

/** Nuxt's build appends the id of the call site as the last argument, however many there are. */
function isSiteId(value: unknown): value is string {
  return typeof value === 'string' && /^\$[\w-]{10}$/.test(value)
}

export function readSetUp(
  operation: Operation,
  name: string,
  raw: boolean,
  args: unknown[],
): SetUp {
  const site = isSiteId(args.at(-1)) ? (args.pop() as string) : ''
  const [params, given = {}, givenKey = given.key] = args as Arguments
  const options = withDefaults(
    operation,
    given,
    name.startsWith('useFetch') ? fetchDefaults : undefined,
  )
  const component = getCurrentInstance()
  return { ...useCallContext(), component, operation, name, raw, params, options, givenKey, site }
}

/** Whether the call has to match HTML from the server. A lazy component does so after the app. */
export function isHydrating({ nuxtApp, component }: SetUp): boolean {
  if (import.meta.server || !nuxtApp.payload.serverRendered || component?.isMounted) return false
  return !!(nuxtApp.isHydrating || component?.vnode.el?.isConnected)
}

/** For a change of state, which must not happen before the server's HTML is hydrated. */
export function afterHydration(setUp: SetUp, run: () => unknown): void {
  if (setUp.component && isHydrating(setUp)) onMounted(run, setUp.component)
  else run()
}
