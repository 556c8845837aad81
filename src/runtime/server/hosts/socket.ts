import type { Outgoing } from '../types.ts'

type NodeRequest = import('node:http').IncomingMessage
type NodeResponse = import('node:http').ServerResponse

/** Node's own request and response, as opposed to a stand-in for them. */
export interface Socket {
  req: NodeRequest
  res: NodeResponse
}

/**
 * The streams of h3 read ahead without limit. This one also leaves the socket open, so that a
 * refusal can still be sent.
 */
export function readSocket({ req }: Socket): AsyncIterable<Uint8Array> {
  return req.iterator({ destroyOnReturn: false })
}

/** The visitor may have left while a middleware ran, before anyone listened. */
export function isClosed({ req, res }: Socket): boolean {
  return !!res.destroyed && !!req.socket?.destroyed
}

export function onSocketClosed({ res }: Socket, leave: () => void): void {
  res.once('close', () => {
    if (!res.writableFinished) leave()
  })
}

/**
 * Reads and drops what is left of a refused upload, or the visitor could not read the answer.
 * Returns a promise if ending the response before it would close the connection under the upload.
 */
export function dropUpload({ req, res }: Socket, { status }: Outgoing): Promise<void> | undefined {
  if (req.complete || status < 400) return undefined
  req.removeAllListeners('readable').resume()
  if (res.shouldKeepAlive) return undefined
  return new Promise((resolve) => req.once('end', resolve).once('close', resolve))
}

/**
 * h3 1 writes as fast as the API sends, which would hold a slow visitor's whole download in memory.
 */
export async function pipe({ res }: Socket, body: ReadableStream<Uint8Array>): Promise<void> {
  let resume: (() => void) | undefined
  const wake = (): void => resume?.()
  res.on('drain', wake).on('close', wake)
  if (res.getHeader('content-type')?.toString().includes('event-stream')) res.flushHeaders()
  try {
    const reader = body.getReader()
    while (true) {
      const { done, value } = await reader.read()
      if (done || res.destroyed) break
      const hasRoom = res.write(value)
      if (!hasRoom) await new Promise<void>((resolve) => (resume = resolve))
    }
    res.end()
  } catch (error) {
    // The status is gone already. Cutting the connection is the only way to say that the body is
    // not whole.
    if (!res.destroyed) console.error("[openapi] The API's response broke off.", error)
    res.destroy()
  }
}
