/** The web's `Request` refuses these, so no operation can have them. */
export const FORBIDDEN_METHOD = /^(?:TRACE|TRACK|CONNECT)$/

/** A server's request as a web one. Its body is read only as far as the mock asks. */
export function toWebRequest(
  url: string,
  init: { method: string; headers: HeadersInit; signal?: AbortSignal },
  chunks?: AsyncIterable<Uint8Array>,
): Request {
  if (!chunks || init.method === 'GET' || init.method === 'HEAD') return new Request(url, init)
  const iterator = chunks[Symbol.asyncIterator]()
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const { done, value } = await iterator.next()
      if (done) controller.close()
      else controller.enqueue(value)
    },
    cancel: async () => void (await iterator.return?.()),
  }
  const body = new ReadableStream(source, { highWaterMark: 0 })
  return new Request(url, { ...init, body, duplex: 'half' } as RequestInit)
}

export const VISITOR_COOKIE = 'openapi-mock'

const IN_HEADER = new RegExp(`(?:^|;\\s*)${VISITOR_COOKIE}=([\\w-]{1,64})\\s*(?:;|$)`)

/** Whose state a request sees. All clients without the cookie are the visitor `''`. */
export function visitorOf(cookies: string | null | undefined): string {
  return IN_HEADER.exec(cookies ?? '')?.[1] ?? ''
}
