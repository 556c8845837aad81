import { onNuxtReady, useNuxtApp } from '#imports'
import { getCurrentScope, onScopeDispose, shallowRef, watch } from 'vue'
import { overlayHeaders } from '../core/headers.ts'
import {
  isRead,
  type Operation,
  type StreamDecoder,
  type StreamPosition,
} from '../core/operation.ts'
import type { ApiError } from '../core/types/errors.ts'
import { toApiError } from './errors.ts'
import { useRequester } from './composables/fetch.ts'
import { fingerprint } from './fingerprint.ts'
import { resolveParts } from './request/call.ts'
import { isSignedOutOf, onScopeChange } from './request/scope.ts'
import type { ApiStream, StreamStatus } from './types/composables.ts'
import type { AnyOptions, StreamOptions } from './types/options.ts'

/** A header holds bytes, and the standard asks for the id's in UTF-8. */
function resumeHeaders({ id }: StreamPosition): Record<string, string> | undefined {
  if (!id) return undefined
  return {
    'Last-Event-ID': Array.from(new TextEncoder().encode(id), (byte) =>
      String.fromCharCode(byte),
    ).join(''),
  }
}

/** What `useStreamX` does. */
export function useStream(
  operation: Operation,
  accept: string,
  params?: unknown,
  options: AnyOptions & StreamOptions = {},
): ApiStream<unknown, ApiError> {
  const { limit = 1000, immediate = true } = options
  if (!(limit >= 1)) throw new RangeError(`The limit of a stream must be 1 or more, not ${limit}.`)
  const request = useRequester()
  const items = shallowRef<unknown[]>([])
  const latest = shallowRef<unknown>()
  const status = shallowRef<StreamStatus>('idle')
  const error = shallowRef<ApiError>()
  /** A sign-out has closed it, and the next sign-in opens it again. */
  let awaitsSignIn = false
  let connection: AbortController | undefined
  /** How far the stream has been read, and with which params. */
  let position: StreamPosition & { params?: string } = {}

  function connect(signal: AbortSignal): Promise<unknown> {
    const parts = resolveParts(operation, params, options)
    const present = fingerprint(parts)
    const own = (position = {
      params: present,
      id: position.params === present ? position.id : undefined,
    })
    parts.headers = overlayHeaders(parts.headers, resumeHeaders(own))
    const stream: StreamDecoder = (response, type, described) =>
      operation.stream!(response, type, described, own)
    // As `EventSource` does: through its cache, Chromium repeats a request that follows an abort.
    const uncached = { cache: 'no-store' as const, ...options }
    return request({ ...operation, accept, stream }, params, uncached, { signal, parts })
  }

  function close(): void {
    awaitsSignIn = false
    connection?.abort()
    if (status.value !== 'error') status.value = 'closed'
  }

  async function open(): Promise<void> {
    if (import.meta.server) return
    connection?.abort()
    const { signal } = (connection = new AbortController())
    status.value = 'connecting'
    error.value = undefined
    try {
      const stream = (await connect(signal)) ?? []
      signal.throwIfAborted()
      if (!Array.isArray(stream) && !(Symbol.asyncIterator in Object(stream)))
        throw new TypeError(`${operation.id} did not answer with a stream (${accept}).`)
      status.value = 'open'
      for await (const item of stream as AsyncIterable<unknown>) {
        signal.throwIfAborted()
        latest.value = item
        items.value = [...items.value, item].slice(-limit)
      }
      signal.throwIfAborted()
      status.value = 'closed'
    } catch (cause) {
      if (signal.aborted) return
      if (options.signal?.aborted) return close()
      error.value = toApiError(cause)
      status.value = 'error'
    }
  }

  function dropItems(): void {
    items.value = []
    latest.value = undefined
    position = {}
  }

  /** A stream that was never opened, or that the user closed, stays closed. */
  function startOver(): void {
    if (!connection || connection.signal.aborted) return
    dropItems()
    open()
  }

  if (import.meta.client) {
    // Opening changes `status`, which must not happen before the server's HTML is hydrated.
    if (immediate && useNuxtApp().isHydrating) onNuxtReady(() => status.value === 'idle' && open())
    else if (immediate) open()
    if (isRead(operation) && options.watch !== false)
      watch(() => fingerprint(resolveParts(operation, params, options)), startOver)

    // A write is not repeated for the next user, but what it streamed is the last one's.
    const nuxtApp = useNuxtApp()
    onScopeChange(() => {
      const isWanted = awaitsSignIn || (!!connection && !connection.signal.aborted)
      const isSignedOut = isSignedOutOf(nuxtApp, operation)
      dropItems()
      if (!isRead(operation) || isSignedOut) close()
      else if (isWanted) open()
      awaitsSignIn = isWanted && isSignedOut && isRead(operation)
    })
    if (getCurrentScope()) onScopeDispose(close)
  }
  return { items, latest, status, error, open, close }
}
