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

type Parse = (text: string) => unknown

type Chunks = AsyncIterable<string>

/** The most characters that one item may have. */
export const MAX_ITEM_SIZE = 16 * 1024 * 1024

function checkSize(size: number): void {
  if (size > MAX_ITEM_SIZE)
    throw new RangeError(`An item of the stream is longer than ${MAX_ITEM_SIZE} characters.`)
}

function parseItem(text: string, parse: Parse): unknown {
  try {
    return parse(text)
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
    // The reader left early, so the connection is closed here. That fails if it has broken
    // meanwhile, which does no harm.
    if (suspended) await Promise.allSettled([reader.cancel()])
  }
}

async function* readLines(chunks: Chunks, parse: Parse): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of chunks) {
    const lines = chunk.split('\n')
    lines[0] = rest + lines[0]
    rest = lines.pop()!
    for (const line of lines) {
      checkSize(line.length)
      if (line.trim()) yield parseItem(line, parse)
    }
    checkSize(rest.length)
  }
  if (rest.trim()) yield parseItem(rest, parse)
}

/** Some servers label their lines as plain JSON, and others answer with all items in one array. */
async function* readLinesOrArray(
  chunks: Chunks,
  parse: Parse,
  parseList: Parse,
): AsyncGenerator<unknown> {
  let array = ''
  let isArray: boolean | undefined
  async function* unlessArray(): Chunks {
    for await (const chunk of chunks) {
      if (chunk.trim()) isArray ??= /^\s*\[/.test(chunk)
      if (isArray) array += chunk
      else yield chunk
    }
  }
  yield* readLines(unlessArray(), parse)
  if (isArray) yield* parseItem(array, parseList) as unknown[]
}

function tryParse(text: string, parse: Parse): { value: unknown } | undefined {
  try {
    return { value: parse(text) }
  } catch {
    return undefined
  }
}

/**
 * RFC 7464. A record may span lines, and is handed on once it is whole, without waiting for the
 * next separator.
 */
async function* readSequence(chunks: Chunks, parse: Parse): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of chunks) {
    const records = chunk.split('\x1E')
    records[0] = rest + records[0]
    rest = records.pop()!
    for (const record of records) if (record.trim()) yield parseItem(record, parse)
    checkSize(rest.length)
    const whole = chunk.endsWith('\n') && tryParse(rest, parse)
    if (whole) {
      rest = ''
      yield whole.value
    }
  }
  if (rest.trim()) yield parseItem(rest, parse)
}

function parseEventData(text: string, format: EventData, parse: Parse): unknown {
  if (format === 'json') return parseItem(text, parse)
  const looksLikeJson = format === 'auto' && /^\s*[[{]/.test(text)
  return (looksLikeJson && tryParse(text, parse)?.value) || text
}

async function* readEvents(
  chunks: Chunks,
  format: EventData,
  position: StreamPosition,
  parse: Parse,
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
      yield { event, data: parseEventData(data, format, parse), id: position.id }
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
  const declared = format ? mediaType : (operation.accept ?? mediaType)
  const parserOf = (isList?: boolean): Parse =>
    operation.parser?.(operation, response, declared, JSON.parse, isList) ?? JSON.parse
  const parse = parserOf()
  if (format === 'events') return readEvents(chunks, eventData, position, parse)
  if (format) return format === 'lines' ? readLines(chunks, parse) : readSequence(chunks, parse)
  const expectsLines = streamFormat(operation.accept ?? '') === 'lines'
  return expectsLines && isJson(mediaType)
    ? readLinesOrArray(chunks, parse, parserOf(true))
    : undefined
}

export const jsonStream: StreamDecoder = (...args) => readStream('json', ...args)
export const textStream: StreamDecoder = (...args) => readStream('text', ...args)
export const autoStream: StreamDecoder = (...args) => readStream('auto', ...args)
