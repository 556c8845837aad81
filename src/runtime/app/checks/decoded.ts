import type { ReplyHead } from '../../core/departures.ts'
import type { Call } from '../pipeline/call.ts'

/** A response as ofetch hands it to a hook. */
export type Decoded = Response & { _data?: unknown }

export function headOf({ operation }: Call, { status, headers }: Response): ReplyHead {
  return { status, mediaType: headers.get('content-type') ?? operation.accept ?? '*/*' }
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
