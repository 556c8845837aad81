import { modules } from '#build/openapi-operations.mjs'
import type { NuxtApp } from '#app'
import type { Operation } from '../../core/operation.ts'
import type { FormRequest } from '../../devtools/bridge.ts'
import { useRequester } from '../composables/fetch.ts'
import { flush } from './publish.ts'
import { isTraced, traceIds } from './trace.ts'

/** How long a stream from the form stays open. Nothing else would close it. */
const STREAM_MS = 10_000

async function readForAWhile(items: AsyncIterable<unknown>, end: AbortController): Promise<void> {
  setTimeout(() => end.abort(), STREAM_MS)
  try {
    // The log shows each item that is read.
    for await (const _ of items);
  } catch (error) {
    if (!end.signal.aborted) throw error
  }
}

/** Sends the form's request as `$fetchX` would. Its outcome is in the log, under `id`. */
export async function sendForm(nuxtApp: NuxtApp, id: string, form: FormRequest): Promise<void> {
  const operation = (modules.flatMap(Object.values) as Operation[]).find(
    ({ api, method, path }) => api?.name === form.api && `${method} ${path}` === form.route,
  )
  if (!operation) throw new Error(`The app does not know ${form.route}. Reload it.`)
  const end = new AbortController()
  const context = {}
  traceIds.set(context, id)
  const request = await nuxtApp.runWithContext(useRequester)
  // The point of the form is to ask the API, whatever `defaults` lets the cache answer.
  const staleTime = operation.defaults?.options?.staleTime ? 0 : undefined
  const options = { staleTime, bodySerializer: form.json ? () => form.json! : undefined }
  let data: unknown
  try {
    data = await request(operation, form.params, options, { context, signal: end.signal })
  } catch (error) {
    if (!isTraced(context)) throw error
  }
  if (Symbol.asyncIterator in Object(data)) await readForAWhile(data as AsyncIterable<unknown>, end)
  // This page may be closed as soon as it has answered.
  await flush()
}
