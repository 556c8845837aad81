import { Refusal } from './refusal.ts'
import type { Incoming } from './types.ts'

/** Bodies up to this size are sent in one piece. */
const BUFFERED = 1024 * 1024

export interface Upload {
  body: Blob | ReadableStream<Uint8Array>
  /** Known when the visitor said it. */
  length?: string
}

interface UploadListeners {
  onProgress: () => void
  /** The stream may pass the limit long after `readUpload` has returned. */
  onRefusal: (refusal: Refusal) => void
}

/**
 * Reads the start of a body and streams the rest, counting as it goes, since `Content-Length` may
 * be absent.
 */
export async function readUpload(
  request: Incoming,
  limit: number,
  { onProgress, onRefusal }: UploadListeners,
): Promise<Upload | undefined> {
  const length = request.headers.get('content-length') ?? undefined
  const tooLarge = (): Refusal =>
    new Refusal(
      413,
      `The body is larger than ${limit} bytes. Send less, or raise server.maxBodySize.`,
    )
  if (Number(length) > limit) throw tooLarge()
  const body = request.body()
  if (!body) return undefined

  const chunks = body[Symbol.asyncIterator]()
  let size = 0
  async function next(): Promise<Uint8Array | undefined> {
    const { done, value } = await chunks.next()
    if (done) return undefined
    size += value.length
    if (size > limit) {
      const refusal = tooLarge()
      onRefusal(refusal)
      throw refusal
    }
    onProgress()
    return value
  }

  const start: Uint8Array[] = []
  while (size <= BUFFERED) {
    const chunk = await next()
    if (!chunk) return size ? { body: new Blob(start as BlobPart[]) } : undefined
    start.push(chunk)
  }
  return {
    length,
    body: new ReadableStream({
      async pull(controller) {
        const chunk = start.shift() ?? (await next())
        if (chunk) controller.enqueue(chunk)
        else controller.close()
      },
    }),
  }
}

/** What only workerd has. */
interface Workerd {
  FixedLengthStream?: new (length: number) => TransformStream<Uint8Array, Uint8Array>
}

/** The options with which this runtime's `fetch` sends an upload, and follows no redirect. */
export function bodyOptions(upload?: Upload): RequestInit & { duplex?: 'half' } {
  const { body, length } = upload ?? {}
  if (!(body instanceof ReadableStream)) return { body, redirect: 'manual' }

  // workerd has no `redirect: 'error'`, and takes a body's length from its stream alone.
  const { FixedLengthStream } = globalThis as Workerd
  if (FixedLengthStream) {
    const measured = length ? body.pipeThrough(new FixedLengthStream(Number(length))) : body
    return { body: measured, redirect: 'manual' }
  }
  // Unless redirects are errors, fetch keeps a copy of the whole stream in case it must send it
  // again.
  return { body, duplex: 'half', redirect: 'error', window: null }
}
