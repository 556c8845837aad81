import { createParser } from 'eventsource-parser'
import { streamFormat } from './media.ts'

export interface ServerSentEvent<Data = unknown> {
  event: string
  data: Data
  id?: string
}

/** How an event's `data` is read: `auto` parses it when it looks like a JSON object or array. */
type EventData = 'json' | 'text' | 'auto'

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

async function* readText(response: Response): AsyncGenerator<string> {
  const reader = response.body?.getReader()
  if (!reader) return
  const decoder = new TextDecoder()
  let suspended = false
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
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

async function* readLines(response: Response): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of readText(response)) {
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
async function* readSequence(response: Response): AsyncGenerator<unknown> {
  let rest = ''
  for await (const chunk of readText(response)) {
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

async function* readEvents(response: Response, format: EventData): AsyncGenerator<ServerSentEvent> {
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
  for await (const chunk of readText(response)) {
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
  response: Response,
  mediaType: string,
  data: EventData,
): AsyncIterable<unknown> | undefined {
  const format = streamFormat(mediaType)
  if (format === 'events') return readEvents(response, data)
  return format && (format === 'lines' ? readLines(response) : readSequence(response))
}

export const jsonStream = (
  response: Response,
  mediaType: string,
): AsyncIterable<unknown> | undefined => readStream(response, mediaType, 'json')
export const textStream = (
  response: Response,
  mediaType: string,
): AsyncIterable<unknown> | undefined => readStream(response, mediaType, 'text')
export const autoStream = (
  response: Response,
  mediaType: string,
): AsyncIterable<unknown> | undefined => readStream(response, mediaType, 'auto')
