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
