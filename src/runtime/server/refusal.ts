import type { Outgoing } from './types.ts'

/**
 * An answer of the proxy's own. Its message is safe to show, and its `cause` is for the server's
 * log.
 */
export class Refusal extends Error {
  readonly status: number

  constructor(status: number, message: string, cause?: unknown) {
    super(message, { cause })
    this.status = status
  }

  toOutgoing(): Outgoing {
    const { status, message } = this
    return {
      status,
      headers: [
        ['content-type', 'application/json'],
        ['cache-control', 'no-store'],
      ],
      body: JSON.stringify({ status, statusCode: status, message }),
    }
  }
}
