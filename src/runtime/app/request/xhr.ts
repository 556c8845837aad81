import { streamFormat } from '../../core/media.ts'

export type Report = (loaded: number, total?: number) => void

// fetch cannot tell how much of a body has left, and XMLHttpRequest can.

interface Listeners {
  upload: Report
  download?: Report
  /** The reply may be a stream of items, which must be passed on as they come. */
  isStream: boolean
}

const NO_BODY = [204, 205, 304]

/** The size of a body as it is read. That of a compressed one is not known beforehand. */
export function expectedSize(headers: Headers): number | undefined {
  if (headers.has('content-encoding')) return undefined
  return Number(headers.get('content-length')) || undefined
}

/** Sets `url` and `redirected`, which the constructor of `Response` cannot. */
export function withOrigin(
  response: Response,
  { url, redirected }: Pick<Response, 'url' | 'redirected'>,
): Response {
  return Object.defineProperties(response, {
    url: { value: url },
    redirected: { value: redirected },
  })
}

/** Whether XMLHttpRequest can send the very request that fetch would. */
export function suitsXhr(url: string, init: RequestInit): boolean {
  const { body, credentials, redirect = 'follow', mode = 'cors' } = init
  const isOwnOrigin = new URL(url, document.baseURI).origin === location.origin
  const needsFetch =
    body instanceof ReadableStream ||
    (credentials === 'omit' && isOwnOrigin) ||
    redirect !== 'follow' ||
    mode !== 'cors' ||
    init.integrity ||
    init.keepalive ||
    init.referrerPolicy ||
    init.referrer !== undefined
  return !needsFetch
}

function headersOf(xhr: XMLHttpRequest): Headers {
  const headers = new Headers()
  for (const [, name, value] of xhr.getAllResponseHeaders().matchAll(/^([^:\r\n]+): ?(.*)$/gm))
    headers.append(name!, value!)
  return headers
}

/** The reply's body. Only text can be read before it is whole. */
function bodyOf(
  xhr: XMLHttpRequest,
  headers: Headers,
  listeners: Listeners,
  failed: Promise<unknown>,
): ReadableStream {
  const type = headers.get('content-type') ?? 'text/event-stream'
  const asText = listeners.isStream && !!streamFormat(type)
  if (!asText) xhr.responseType = 'arraybuffer'
  const report = xhr.status < 300 ? listeners.download : undefined
  let passedOn = 0

  return new ReadableStream<Uint8Array>({
    start(stream) {
      const passOnText = (): void => {
        stream.enqueue(new TextEncoder().encode(xhr.responseText.slice(passedOn)))
        passedOn = xhr.responseText.length
      }
      xhr.onprogress = ({ loaded }) => {
        report?.(loaded, expectedSize(headers))
        if (asText) passOnText()
      }
      xhr.onload = () => {
        if (asText) passOnText()
        else stream.enqueue(new Uint8Array(xhr.response))
        stream.close()
      }
      failed.then((reason) => stream.error(reason))
    },
    cancel: () => xhr.abort(),
  })
}

/** Resolves and fails as fetch does: with the headers, a TypeError, or the signal's reason. */
export function fetchByXhr(
  url: string,
  init: RequestInit,
  listeners: Listeners,
): Promise<Response> {
  const { method = 'GET', signal } = init
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const xhr = new XMLHttpRequest()
    const abort = (): void => xhr.abort()
    const failed = new Promise<unknown>((fail) => {
      xhr.onerror = () => fail(new TypeError('Failed to fetch'))
      xhr.onabort = () => fail(signal?.reason)
    })
    failed.then(reject)

    xhr.open(method, url)
    xhr.withCredentials = init.credentials === 'include'
    for (const [name, value] of new Headers(init.headers)) xhr.setRequestHeader(name, value)

    xhr.upload.onprogress = ({ loaded, total, lengthComputable }) =>
      listeners.upload(loaded, lengthComputable ? total : undefined)
    xhr.onreadystatechange = () => {
      if (xhr.readyState !== xhr.HEADERS_RECEIVED) return
      const { status, statusText, responseURL } = xhr
      const headers = headersOf(xhr)
      const body = NO_BODY.includes(status) ? null : bodyOf(xhr, headers, listeners, failed)
      const redirected = responseURL !== new URL(url, document.baseURI).href
      const response = new Response(body, { status, statusText, headers })
      resolve(withOrigin(response, { url: responseURL, redirected }))
    }
    xhr.onloadend = () => signal?.removeEventListener('abort', abort)
    signal?.addEventListener('abort', abort)
    xhr.send(init.body as XMLHttpRequestBodyInit)
  })
}
