import type { Upload } from './upload.ts'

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
