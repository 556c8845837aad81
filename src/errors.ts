export { suggest } from './runtime/core/suggest.ts'

/** A fault in the user's input. Its message names the fix, which a stack trace would bury. */
export class UserError extends Error {
  override name = 'OpenAPI'

  constructor(message: string) {
    super(message)
    this.stack = `${this.name}: ${message}`
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}
