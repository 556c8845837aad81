import { parseWithInt64, unquoteInt64 } from '../core/int64/json.ts'
import { isJson, isText, streamFormat } from '../core/media.ts'
import { ruleOfReply } from '../core/places.ts'
import { Refusal } from './refusal.ts'
import { keepPrivate, pickHeaders, without } from './reply-headers.ts'
import { scrubBody } from './scrub.ts'
import type { Outgoing, ProxyConfig, ProxyOperation, Upstream } from './types.ts'

/** These describe the bytes that the API sent, which a transformer replaces. */
const ABOUT_THE_BYTES = /^(?:content-(?:length|type)|etag|last-modified|accept-ranges)$/

/** Where JSON is declared, another label does not get the data past the transformer. */
function mayHoldJson(operation: ProxyOperation, type: string): boolean {
  if (operation.json || isJson(type)) return true
  return !operation.opaque && !!streamFormat(type)
}

async function transformBody(
  response: Response,
  { int64, json = 'application/json' }: ProxyOperation,
  transform: (data: unknown) => unknown,
): Promise<string | null> {
  const text = await response.text()
  if (!text) return null
  const rule = int64 && ruleOfReply(int64, response, json)
  let data: unknown
  try {
    data = parseWithInt64(text, rule)
  } catch (cause) {
    throw new Refusal(
      502,
      "The API did not answer with the JSON that this route's transformer needs.",
      cause,
    )
  }
  try {
    return unquoteInt64(JSON.stringify((await transform(data)) ?? null), rule)
  } catch (cause) {
    throw new Refusal(500, 'The response could not be transformed.', cause)
  }
}

export async function buildReply(
  response: Response,
  operation: ProxyOperation,
  config: ProxyConfig,
  upstream: Upstream,
  transform?: (data: unknown) => unknown,
): Promise<Outgoing> {
  const { status, ok, body } = response
  const type = response.headers.get('content-type') ?? ''
  let headers = pickHeaders(response, operation, config, upstream)
  const isPrivate = upstream.isSignedIn || (upstream.secret && !operation.public) || transform
  if (isPrivate) headers = keepPrivate(headers, upstream)
  if (!body) return { status, headers, body }

  if (ok && transform && mayHoldJson(operation, type)) {
    if (status === 206)
      throw new Refusal(
        502,
        "The API answered with a part of the JSON that this route's transformer needs whole.",
      )
    const kept = without(headers, ABOUT_THE_BYTES)
    return {
      status,
      headers: [...kept, ['content-type', isJson(type) ? type : 'application/json']],
      body: await transformBody(response, operation, transform),
    }
  }
  const isBinary = type && !isJson(type) && !isText(type)
  if (ok || isBinary) return { status, headers, body }

  return {
    status,
    headers: without(headers, /^content-length$/),
    body: await scrubBody(body, upstream),
  }
}
