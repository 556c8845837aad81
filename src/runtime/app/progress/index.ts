import type { Call } from '../pipeline/call.ts'
import { countDownload } from './download.ts'
import { type Report, reporterFor } from './report.ts'
import { fetchByXhr, suitsXhr } from './xhr.ts'

type Fetch = typeof globalThis.fetch

/** For what only fetch can send. It tells nothing on the way, except how it reads a stream. */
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
