import { streamFormat } from '../../core/media.ts'
import { toWireJson } from '../app-values.ts'
import type { Exchange } from '../exchange.ts'
import type { MockMedia } from '../plan.ts'

const PAUSE_MS = 100

export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      clearTimeout(timer)
      reject(signal!.reason)
    }
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', stop)
      resolve()
    }, milliseconds)
    if (signal?.aborted) stop()
    else signal?.addEventListener('abort', stop, { once: true })
  })
}

/** Where each kind of event has its own name and data, the name that goes with this data. */
function eventNameOf(
  { maker }: Exchange,
  { schema, eventName }: MockMedia,
  item: unknown,
  index: number,
): unknown {
  if (!eventName) return undefined
  const kind = schema.anyOf?.findIndex((member) => maker.fits([member], item)) ?? -1
  const order = { key: `event ${index}`, place: "an event's name", name: 'action' }
  return maker.create([eventName.anyOf?.[kind] ?? eventName], order)
}

function frame(exchange: Exchange, media: MockMedia, item: unknown, index: number): string {
  const format = streamFormat(media.type)
  const json = toWireJson(exchange.maker, media.schema, item)
  if (format !== 'events') return `${format === 'sequence' ? '\x1E' : ''}${json}\n`
  const name = eventNameOf(exchange, media, item, index)
  const text = typeof item === 'string' ? item : json
  const data = text.split(/\r\n?|\n/).map((line) => `data: ${line}\n`)
  return `${name ? `event: ${name}\n` : ''}id: ${index + 1}\n${data.join('')}\n`
}

/** Sends the items one by one, and ends. */
export function toStream(
  exchange: Exchange,
  media: MockMedia,
  items: unknown[],
): ReadableStream<Uint8Array> {
  const frames = items.map((item, index) => frame(exchange, media, item, index))
  let index = 0
  let isCancelled = false
  return new ReadableStream({
    async pull(controller) {
      if (index === frames.length) return controller.close()
      if (index) await pause(PAUSE_MS, exchange.request.signal)
      if (!isCancelled) controller.enqueue(new TextEncoder().encode(frames[index++]))
    },
    cancel: () => void (isCancelled = true),
  })
}
