import { createParser } from 'eventsource-parser'
import { streamFormat } from './media.ts'
import type { Operation, StreamDecoder } from './operation.ts'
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

async function* readEvents(chunks: Chunks, format: EventData): AsyncGenerator<ServerSentEvent> {
  const ready: ServerSentEvent<string>[] = []
  let lastId: string | undefined
  let overflowed = false
  const parser = createParser({
    maxBufferSize: MAX_ITEM_SIZE,
    onEvent({ event = 'message', data, id }) {
      lastId = id ?? lastId
      ready.push({ event, data, id: lastId })
    },
    // The standard tells clients to ignore the other faults: unknown fields and bad `retry` values.
    onError: ({ type }) => (overflowed ||= type === 'max-buffer-size-exceeded'),
  })
  for await (const chunk of chunks) {
    parser.feed(chunk)
    for (const item of ready.splice(0)) {
      // Not JSON, but how many APIs for language models end a stream.
      if (format === 'json' && item.data === '[DONE]') return
      yield { ...item, data: parseEventData(item.data, format) }
    }
    if (overflowed) checkSize(Infinity)
  }
}

function readStream(
  eventData: EventData,
  response: Response,
  mediaType: string,
  operation: Operation,
): AsyncIterable<unknown> | undefined {
  const format = streamFormat(mediaType)
  if (!format) return undefined
  const chunks = readText(response, operation)
  if (format === 'events') return readEvents(chunks, eventData)
  return format === 'lines' ? readLines(chunks) : readSequence(chunks)
}

export const jsonStream: StreamDecoder = (...args) => readStream('json', ...args)
export const textStream: StreamDecoder = (...args) => readStream('text', ...args)
export const autoStream: StreamDecoder = (...args) => readStream('auto', ...args)
