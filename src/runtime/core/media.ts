/** A media type without its parameters. */
export function essence(mediaType: string): string {
  return mediaType.split(/[;,]/)[0]!.trim().toLowerCase()
}

export function isJson(mediaType: string): boolean {
  return /[/+]json$/.test(essence(mediaType))
}

export function isText(mediaType: string): boolean {
  return /^text\/|[/+]xml$/.test(essence(mediaType))
}

export function streamFormat(mediaType: string): 'events' | 'lines' | 'sequence' | undefined {
  const type = essence(mediaType)
  if (type === 'text/event-stream') return 'events'
  if (/[/+]json-seq$/.test(type)) return 'sequence'
  if (/\/(?:x-)?(?:ndjson|jsonl|json-?lines)$/.test(type)) return 'lines'
}

/** The media type that `data` was read as. Lines that are labelled as JSON have the declared one. */
export function mediaTypeRead(data: unknown, label: string, declared = label): string {
  return isJson(label) && Symbol.asyncIterator in Object(data) ? declared : label
}
