import type { Issue } from '../../core/check.ts'
import type { ReplyHead } from '../../core/departures.ts'
import { mediaTypeRead } from '../../core/media.ts'
import { fetchReplyPlan } from '../dev/channel.ts'
import type { Call } from './call.ts'

/** A response as ofetch hands it to a hook. */
export type Decoded = Response & { _data?: unknown }

function headOf({ operation: { accept } }: Call, { status, headers, _data }: Decoded): ReplyHead {
  const label = headers.get('content-type') ?? accept ?? '*/*'
  return { status, mediaType: mediaTypeRead(_data, label, accept) }
}

/** Whether the data is the body as the document describes it, and not as the caller had it read. */
function isAsDescribed({ options }: Call, { ok }: Response): boolean {
  return !ok || (!options.parseResponse && (options.responseType ?? 'json') === 'json')
}

export function hasItems(call: Call, response: Decoded): boolean {
  return isAsDescribed(call, response) && Symbol.asyncIterator in Object(response._data)
}

/** JSON can be nested deeper than it can be written again. Such data has no record. */
function record(data: unknown): string | undefined {
  try {
    return JSON.stringify(data)
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
  }
}

/** A record of the data as it came. There is none of a file or a stream. */
export function toJson(call: Call, response: Decoded): string | undefined {
  const { _data: data = null } = response
  const isValue = isAsDescribed(call, response) && !(data instanceof Blob)
  return isValue && !hasItems(call, response) ? record(data) : undefined
}

/** The same items. `see` gets each as JSON before the reader does. */
export async function* tapItems(
  items: unknown,
  see: (json: string) => void,
): AsyncGenerator<unknown> {
  for await (const item of items as AsyncIterable<unknown>) {
    const json = record(item)
    if (json !== undefined) see(json)
    yield item
  }
}

export interface Checker {
  status: Issue[]
  body: (json: string | undefined) => Issue[]
}

/** Loads one operation's schemas: in dev from the dev server, and otherwise from their chunk. */
export async function loadChecker(call: Call, response: Response): Promise<Checker> {
  const { operation } = call
  const head = headOf(call, response)
  const [{ checkBody, checkStatus }, plan] = await Promise.all([
    import('../../core/departures.ts'),
    import.meta.dev ? fetchReplyPlan(operation) : operation.replies!().then((all) => all.default),
  ])
  return {
    status: checkStatus(plan, head.status),
    body: (json) => (json === undefined ? [] : checkBody(plan, head, json)),
  }
}

export function describeIssue({ path, message }: Issue): string {
  return path ? `${path}: ${message}` : message
}
