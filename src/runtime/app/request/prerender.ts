import type { Fetch } from '../../core/redirects.ts'

interface Recording {
  body: ArrayBuffer | null
  init: ResponseInit
}

const MOST_KEPT = 1000

/** Only filled while prerendering, where there are no visitors to keep apart. */
const recordings = /* @__PURE__ */ new Map<string, Promise<Recording>>()

async function record(response: Response): Promise<Recording> {
  const { status, statusText, headers } = response
  const body = await response.arrayBuffer()
  return { body: body.byteLength ? body : null, init: { status, statusText, headers } }
}

function keep(request: string, recording: Promise<Recording>): void {
  // Set anew, so that the request of a layout is never the oldest.
  recordings.delete(request)
  recordings.set(request, recording)
  if (recordings.size > MOST_KEPT) recordings.delete(recordings.keys().next().value!)
}

/**
 * Lets prerendered pages share a read whose URL and headers are equal as they go out. It lies below
 * the pipeline, so each page decodes the response and runs its callbacks.
 */
export function sharedBetweenPages(fetch: Fetch): Fetch {
  return async (url, init) => {
    if (init?.body) return fetch(url, init)
    const request = JSON.stringify([
      url,
      init?.method,
      init?.redirect,
      [...new Headers(init?.headers)],
    ])
    // One page's time-out must not fail the others.
    const recording = recordings.get(request) ?? fetch(url, { ...init, signal: null }).then(record)
    keep(request, recording)

    let succeeded = false
    try {
      const { body, init: responseInit } = await recording
      const response = new Response(body, responseInit)
      succeeded = response.ok
      return response
    } finally {
      if (!succeeded) recordings.delete(request)
    }
  }
}
