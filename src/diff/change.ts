export interface Change {
  /** Method and path, as in `GET /pets/{id}`, or `*` for what all operations share. */
  operation: string
  /** Whether a client that was written for the old document can fail. */
  breaking: boolean
  rule: string
  /** Where in the operation, as in `response 200.tags[].name`. Empty for the operation itself. */
  location: string
  message: string
}

export type Report = (breaking: boolean, rule: string, location: string, message: string) => void

/** The word for it in rules and messages. */
export function necessity({ required }: { required: boolean }): string {
  return required ? 'required' : 'optional'
}
