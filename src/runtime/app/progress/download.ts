import type { Report } from './report.ts'

/** The size of a body as it is read. That of a compressed one is not known beforehand. */
export function expectedSize(headers: Headers): number | undefined {
  if (headers.has('content-encoding')) return undefined
  return Number(headers.get('content-length')) || undefined
}

/** A `Response` that is made by hand has none of these. */
export function withOrigin(
  response: Response,
  { url, redirected }: Pick<Response, 'url' | 'redirected'>,
): Response {
  return Object.defineProperties(response, {
    url: { value: url },
    redirected: { value: redirected },
  })
}

/** The same response, which reports as its body is read. */
export function countDownload(response: Response, report: Report): Response {
  // Chromium gives these an empty body, which the constructor refuses.
  if (!response.body || response.status === 204 || response.status === 205) return response
  const total = expectedSize(response.headers)
  let loaded = 0
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      report((loaded += chunk.byteLength), total)
      stream.enqueue(chunk)
    },
  })
  return withOrigin(new Response(response.body.pipeThrough(counter), response), response)
}
