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

  /** The name by which h3 1 reads it, when an app's handler lets this through. */
  get statusCode(): number {
    return this.status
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

/**
 * For a throw in the app's code. A deliberate `createError({ status: 403 })` keeps its status and
 * message. Anything else could hold a secret, and gets the given ones.
 */
export function toRefusal(cause: unknown, status: number, fallback: string): Refusal {
  if (cause instanceof Refusal) return cause
  const { statusCode, message, name, constructor } = Object(cause)
  const isDeliberate = constructor?.__h3_error__ || name === 'HTTPError'
  if (isDeliberate && statusCode >= 400 && statusCode < 500)
    return new Refusal(statusCode, message || 'The request was refused.')
  return new Refusal(status, fallback, cause)
}
