import { createParser } from 'eventsource-parser'
import { isJson, streamFormat } from './media.ts'
import type { Operation, StreamDecoder, StreamPosition } from './operation.ts'
import { rethrowReadError } from './response.ts'

export interface ServerSentEvent<Data = unknown> {
  event: string
  data: Data
  id?: string
}

/** How an event's `data` is read: `auto` parses it when it looks like a JSON object or array. */
type EventData = 'json' | 'text' | 'auto'

type Chunks = AsyncIterable<string>

/** The most characters that one item may have. */
export const MAX_ITEM_SIZE = 16 * 1024 * 1024

function checkSize(size: number): void {
  if (size > MAX_ITEM_SIZE)
    throw new RangeError(`An item of the stream is longer than ${MAX_ITEM_SIZE} characters.`)
}

function parseItem(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new SyntaxError(`An item of the stream is not valid JSON: ${text.slice(0, 80)}`, {
      cause,
    })
  }
}

async function* readText({ body }: Response, operation: Operation): AsyncGenerator<string> {
  if (!body) return
  // node-fetch gives a Node stream, which a Response turns into a web stream.
  const stream = body instanceof ReadableStream ? body : new Response(body).body!
  const reader = stream.getReader()
  const decoder = new TextDecoder()
  let suspended = false
  try {
    while (true) {
      const chunk = await reader.read().catch((cause) => rethrowReadError(operation, cause))
      if (chunk.done) return
      suspended = true
      yield decoder.decode(chunk.value, { stream: true })
      suspended = false
    }
  } finally {
    // The consumer left early, so the connection is still open. One that broke meanwhile is closed
    // already.
    if (suspended) await Promise.allSettled([reader.cancel()])
  }
}

async function* readLines(chunks: Chunks): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of chunks) {
    const lines = chunk.split('\n')
    lines[0] = rest + lines[0]
    rest = lines.pop()!
    for (const line of lines) {
      checkSize(line.length)
      if (line.trim()) yield parseItem(line)
    }
    checkSize(rest.length)
  }
  if (rest.trim()) yield parseItem(rest)
}

/** Some servers label their lines as plain JSON, and others answer with all items in one array. */
async function* readLinesOrArray(chunks: Chunks): AsyncGenerator<unknown> {
  let array = ''
  let isArray: boolean | undefined
  async function* unlessArray(): Chunks {
    for await (const chunk of chunks) {
      if (chunk.trim()) isArray ??= /^\s*\[/.test(chunk)
      if (isArray) array += chunk
      else yield chunk
    }
  }
  yield* readLines(unlessArray())
  if (isArray) yield* parseItem(array) as unknown[]
}

function tryParse(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) }
  } catch {
    return undefined
  }
}

/**
 * RFC 7464. A record may span lines, and is handed on once it is whole, without waiting for the
 * next separator.
 */
async function* readSequence(chunks: Chunks): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of chunks) {
    const records = chunk.split('\x1E')
    records[0] = rest + records[0]
    rest = records.pop()!
    for (const record of records) if (record.trim()) yield parseItem(record)
    checkSize(rest.length)
    const whole = chunk.endsWith('\n') && tryParse(rest)
    if (whole) {
      rest = ''
      yield whole.value
    }
  }
  if (rest.trim()) yield parseItem(rest)
}

function parseEventData(text: string, format: EventData): unknown {
  if (format === 'json') return parseItem(text)
  const looksLikeJson = format === 'auto' && /^\s*[[{]/.test(text)
  return (looksLikeJson && tryParse(text)?.value) || text
}

async function* readEvents(
  chunks: Chunks,
  format: EventData,
  position: StreamPosition,
): AsyncGenerator<ServerSentEvent> {
  // Ids wait in line with the events, so that the position never passes an event that is unread.
  const ready: Partial<ServerSentEvent<string>>[] = []
  let overflowed = false
  const parser = createParser({
    maxBufferSize: MAX_ITEM_SIZE,
    onId: (id) => ready.push({ id }),
    onEvent: ({ event, data }) => ready.push({ event, data }),
    // The standard tells clients to ignore the other faults: unknown fields and bad `retry` values.
    onError: ({ type }) => (overflowed ||= type === 'max-buffer-size-exceeded'),
  })
  for await (const chunk of chunks) {
    parser.feed(chunk)
    for (const { event = 'message', data, id } of ready.splice(0)) {
      position.id = id ?? position.id
      // Empty data is a heartbeat, unless the stream is one of text.
      if (data === undefined || (format === 'json' && !data.trim())) continue
      // Not JSON, but how many APIs for language models end a stream.
      if (format === 'json' && data === '[DONE]') return
      yield { event, data: parseEventData(data, format), id: position.id }
    }
    if (overflowed) checkSize(Infinity)
  }
}

function readStream(
  eventData: EventData,
  response: Response,
  mediaType: string,
  operation: Operation,
  position: StreamPosition = {},
): AsyncIterable<unknown> | undefined {
  const chunks = readText(response, operation)
  const format = streamFormat(mediaType)
  if (format === 'events') return readEvents(chunks, eventData, position)
  if (format) return format === 'lines' ? readLines(chunks) : readSequence(chunks)
  const expectsLines = streamFormat(operation.accept ?? '') === 'lines'
  return expectsLines && isJson(mediaType) ? readLinesOrArray(chunks) : undefined
}

export const jsonStream: StreamDecoder = (...args) => readStream('json', ...args)
export const textStream: StreamDecoder = (...args) => readStream('text', ...args)
export const autoStream: StreamDecoder = (...args) => readStream('auto', ...args)
