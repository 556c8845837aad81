import { type Call, inContext } from './call.ts'
import { expectedSize, fetchByXhr, type Report, suitsXhr, withOrigin } from './xhr.ts'

type Fetch = typeof globalThis.fetch

/** As with other callbacks, a throw is logged and does not change the result. */
function reporterFor(
  call: Call,
  name: 'onUploadProgress' | 'onDownloadProgress',
): Report | undefined {
  const callback = call.options[name]
  if (!callback) return undefined
  return (loaded, total) => {
    // Across origins `Content-Encoding` is hidden, so `total` may be a compressed size. It is
    // dropped once `loaded` passes it.
    const progress = { loaded, total: total !== undefined && loaded <= total ? total : undefined }
    inContext(call, () => callback(progress)).catch((error) =>
      console.error(`[openapi] ${name} of ${call.operation.id} threw:`, error),
    )
  }
}

/** The same response, which reports as its body is read. */
function countDownload(response: Response, report: Report): Response {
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

/**
 * For a request that XMLHttpRequest cannot send. A stream reports as fetch reads it, and any other
 * body only once it has been sent.
 */
async function fetchAndReport(url: string, init: RequestInit, report: Report): Promise<Response> {
  if (init.body instanceof ReadableStream) {
    let loaded = 0
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, stream) {
        stream.enqueue(chunk)
        report((loaded += chunk.byteLength))
      },
    })
    return fetch(url, { ...init, body: init.body.pipeThrough(counter) })
  }
  const response = await fetch(url, init)
  const { size } = await new Response(init.body).blob()
  report(size, size)
  return response
}

/** A `fetch` that reports to the call's progress callbacks. Each retry counts from zero. */
export function progressFetch(call: Call): Fetch {
  const upload = reporterFor(call, 'onUploadProgress')
  const download = reporterFor(call, 'onDownloadProgress')
  const isStream = !!call.operation.stream

  return async (input, init = {}) => {
    const url = String(input)
    const reportsUpload = upload && init.body != null
    if (reportsUpload && suitsXhr(url, init))
      return fetchByXhr(url, init, { upload, download, isStream })
    const response = await (reportsUpload ? fetchAndReport(url, init, upload) : fetch(url, init))
    return download && response.ok ? countDownload(response, download) : response
  }
}
