import type { NuxtApp } from '#app'
import { apiError } from '../errors.ts'
import { perApp } from '../per-app.ts'
import { type Call, inContext } from './call.ts'

// A header provider may call the API, and is then asked for that request's headers too. Unless it
// returns early for it, it either calls again without end or waits for itself. Both are caught here.

/** Whether a header provider made this call, and how deeply such calls are nested. */
export interface Origin {
  /** The call's operation and path. */
  request: string
  /** How many equal calls before it are each still waiting for the headers of the next. */
  depth: number
  madeByProvider: boolean
}

interface Activity {
  /** The depth of the latest call that waits for a provider, by request. */
  waiting: Map<string, number>
  /** While a request is on the wire, a provider may have good reason to wait. */
  sending: number
}

const DEEPEST = 100
/**
 * How long a provider may take for a call that it made itself before that counts as a loop, in ms.
 */
const OWN_CALL_PATIENCE = 1000
/** The same for any other call in server rendering. In a browser, it may wait for a person. */
const SERVER_PATIENCE = 10_000

const activityOf: (nuxtApp: NuxtApp) => Activity = /* @__PURE__ */ perApp(() => ({
  waiting: new Map(),
  sending: 0,
}))

/** Follows a provider past its first `await`. A browser has no such means. */
const providerContext = import.meta.server
  ? globalThis.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage
  : undefined
const insideProvider = providerContext && new providerContext<true>()
let isProviderRunning = false

/** Call it in the tick in which the call is made. */
export function originOf({ nuxtApp, operation }: Call, url: string): Origin {
  const request = operation.id + url
  return {
    request,
    depth: (activityOf(nuxtApp).waiting.get(request) ?? 0) + 1,
    madeByProvider: isProviderRunning || !!insideProvider?.getStore(),
  }
}

export function whileSending<T>({ nuxtApp }: Call, request: Promise<T>): Promise<T> {
  const activity = activityOf(nuxtApp)
  activity.sending++
  return request.finally(() => activity.sending--)
}

function runMarked<T>(provider: () => T): T {
  isProviderRunning = true
  try {
    return insideProvider ? insideProvider.run(true, provider) : provider()
  } finally {
    isProviderRunning = false
  }
}

function loopError(verb: string, { operation }: Call): Error {
  return apiError(`A header provider ${verb} ${operation.id}. Return early for that operationId.`)
}

/** Runs a function that supplies headers or a credential. */
export async function provide<T>(
  call: Call,
  { request, depth, madeByProvider }: Origin,
  provider: () => T,
): Promise<Awaited<T>> {
  if (depth > DEEPEST) throw loopError('keeps calling', call)
  const activity = activityOf(call.nuxtApp)
  const patience = madeByProvider ? OWN_CALL_PATIENCE : import.meta.server && SERVER_PATIENCE
  let watchdog: ReturnType<typeof setTimeout> | undefined
  const stuck = new Promise<never>((_, reject) => {
    if (!patience) return
    const check = (): void => {
      if (activity.sending) watchdog = setTimeout(check, patience)
      else reject(loopError('waits in a loop for', call))
    }
    watchdog = setTimeout(check, patience)
  })

  activity.waiting.set(request, depth)
  try {
    return await Promise.race([inContext(call, () => runMarked(provider)), stuck])
  } finally {
    activity.waiting.delete(request)
    clearTimeout(watchdog)
  }
}
