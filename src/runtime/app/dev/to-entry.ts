import { mockUrlOf } from '#openapi-mock/app'
import { toValue } from 'vue'
import { essence, isJson, isText } from '../../core/media.ts'
import type { BuiltRequest } from '../../core/request.ts'
import { fillPath, joinUrl } from '../../core/url.ts'
import { cutBody, type Entry, type LoggedBody } from '../../devtools/entry.ts'
import { Masker } from '../../devtools/mask.ts'
import { resolveBaseURL } from '../request/base-url.ts'
import type { Call } from '../request/call.ts'

/** What is known of one call so far. */
export interface Trace {
  call: Call
  entry: Omit<Entry, 'url' | 'isMocked'>
  sent?: BuiltRequest
  received?: {
    headers: Headers
    /** The data, written as JSON. */
    json?: string
    /** A body that is labelled JSON, as it came. It has every digit, and may be no JSON at all. */
    text?: string
    bytes?: number
    items?: string
    isCut?: boolean
  }
}

/** A larger upload is not read just to be logged. */
const MAX_READ_BYTES = 20_000_000

function formatOf(type: string, text: string): 'json' | 'form' | 'text' {
  if (essence(type) === 'application/x-www-form-urlencoded') return 'form'
  try {
    JSON.parse(text)
    return isJson(type) ? 'json' : 'text'
  } catch {
    return 'text'
  }
}

async function requestBody({ init }: BuiltRequest, mask: Masker): Promise<LoggedBody | undefined> {
  const { body, headers } = init
  if (body === undefined) return undefined
  if (body instanceof FormData) return mask.fields(body)
  if (body instanceof ReadableStream) return { note: 'A stream' }
  if (body instanceof Blob && body.size > MAX_READ_BYTES) return { note: 'A large upload' }

  const type = headers.get('content-type') ?? new Response(body).headers.get('content-type') ?? ''
  const copy = new Response(body, { headers: { 'content-type': type } })
  if (essence(type) === 'multipart/form-data')
    return copy.formData().then(
      (form) => mask.fields(form),
      () => ({ note: 'A multipart body' }),
    )
  const isReadable = isJson(type) || isText(type) || type.includes('urlencoded')
  if (!isReadable && typeof body !== 'string') return { note: 'Binary data' }
  const text = await copy.text()
  return mask.body(text, formatOf(type, text))
}

function responseBody({ received }: Trace, mask: Masker): LoggedBody | undefined {
  const { json, text, items, isCut, bytes } = received!
  const format = text && text !== 'null' ? formatOf('application/json', text) : undefined
  // Without `json`, it is nested too deeply to be written again.
  if (format === 'text' || (format && json !== undefined)) return mask.body(text!, format)
  if (items !== undefined) return { ...mask.body(items, 'jsonLines'), ...(isCut && { isCut }) }
  if (json === undefined)
    return { note: bytes ? 'Binary data' : 'A body that was not read as JSON or text' }
  if (json === 'null') return undefined
  return json.startsWith('"') ? mask.body(JSON.parse(json), 'text') : mask.body(json, 'json')
}

/** Without a `Content-Length`, that of the data as JSON comes close. */
function sizeOf({ received }: Trace): number | undefined {
  if (!received) return undefined
  const { headers, bytes, json } = received
  if (headers.has('content-length')) return Number(headers.get('content-length'))
  return json === undefined ? bytes : new Blob([json === 'null' ? '' : json]).size
}

/** For a call that sent nothing itself. Its values may be ones that no request could carry. */
function roughUrl({ call }: Trace): string {
  const { operation, parts } = call
  const query = Object.entries(parts.query)
    .filter(([, value]) => value != null)
    .flatMap(([name, value]) => [value].flat().map((each) => [name, String(each)]))
  const path = fillPath(operation, parts.path, true)
  return joinUrl(resolveBaseURL(call), path, String(new URLSearchParams(query)))
}

/**
 * The names of the cookies that the browser adds. For the dev server's own host the list is empty,
 * and the server fills it. For another host, `name` is a placeholder in the curl command.
 */
function cookiesOf({ call, sent }: Trace): string[] | undefined {
  const { credentials } = call.options
  if (import.meta.server || !sent || credentials === 'omit') return undefined
  const { origin, hostname } = new URL(sent.url, location.href)
  if (origin !== location.origin && credentials !== 'include') return undefined
  return hostname === location.hostname ? [] : ['name']
}

function isMocked({ call: { operation, options } }: Trace): boolean {
  const route = `${operation.method} ${operation.path}`
  return !toValue(options.baseURL) && !!mockUrlOf?.(operation.api.baseKey, route)
}

/** A trace as the log may hold it. Credentials are masked here, before anything leaves the app. */
export async function toEntry(live: Trace): Promise<Entry> {
  // The call goes on while its body is read.
  const trace = { ...live, entry: structuredClone(live.entry) }
  const { call, entry, sent, received } = trace
  const url = sent?.url ?? roughUrl(trace)
  const mask = new Masker(call.operation.security?.flat().flatMap(({ name }) => name ?? []))
  mask.learn(new URLSearchParams(url.replace(/^[^?]*/, '')))
  mask.learn(Object.entries(call.parts.path).filter(([name]) => name !== 'key'))
  mask.learn([...(sent?.init.headers ?? []), ...(received?.headers ?? [])])

  const sentBody = sent && (await requestBody(sent, mask))
  const receivedBody = received && responseBody(trace, mask)
  const message = (headers: Headers, body?: LoggedBody): Entry['request'] => ({
    headers: mask.headers([...headers]),
    body: body && cutBody(body),
  })
  return {
    ...entry,
    url: mask.url(url),
    isMocked: isMocked(trace),
    size: entry.size ?? sizeOf(trace),
    error: entry.error && mask.text(entry.error),
    cookies: cookiesOf(trace),
    request: sent && message(sent.init.headers, sentBody),
    response: received && message(received.headers, receivedBody),
  }
}
