import type { Issue } from '../core/check.ts'

/** Holds the address at which server rendering reaches the dev server. */
export const CHANNEL_VARIABLE = 'OPENAPI_DEVTOOLS_CHANNEL'

export const MAX_ENTRIES = 500
export const MAX_BODY_BYTES = 100_000

export type Pairs = [name: string, value: string][]

export interface LoggedBody {
  text?: string
  /** A multipart body. The value of a file is its name. */
  fields?: { name: string; value: string; isFile: boolean }[]
  /** What it is, where it cannot be shown. */
  note?: string
  isCut?: boolean
}

export interface LoggedMessage {
  headers: Pairs
  body?: LoggedBody
}

/** One call in the log, with its credentials masked. */
export interface Entry {
  id: string
  /** Grows with each change, since updates may overtake one another. */
  version: number
  api: string
  operationId: string
  method: string
  /** As the document has it. */
  path: string
  url: string
  side: 'server' | 'browser'
  /** Where the reply came from. `shared` is another call's request. */
  source: 'sent' | 'shared' | 'cached' | 'hydrated'
  isMocked: boolean
  state: 'pending' | 'done' | 'failed' | 'cancelled'
  startedAt: number
  duration?: number
  status?: number
  /** Of the response's body, in bytes. */
  size?: number
  /** How many responses came, which retries and a renewal make more than one. */
  attempts: number
  error?: string
  rules: { name: string; stages: string[] }[]
  issues: Issue[]
  /** The names of the cookies that the browser added, where it adds any. */
  cookies?: string[]
  request?: LoggedMessage
  response?: LoggedMessage
}

export type EntrySummary = Omit<Entry, 'request' | 'response' | 'rules' | 'issues'> & {
  issueCount: number
}

/** The same for every item of a list. */
export function placeOf({ path }: Issue): string {
  return path.replace(/(?<=^|\.)\d+(?=\.|$)/g, '*')
}

/** The start of a text that fits in `bytes` of UTF-8, with no character cut in half. */
function cutText(text: string, bytes = MAX_BODY_BYTES): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read)
}

/** A body within the log's limit. */
export function cutBody(body: LoggedBody): LoggedBody {
  let room = MAX_BODY_BYTES
  let { isCut } = body
  function take(text: string): string {
    const kept = cutText(text, Math.min(room, text.length * 3))
    room -= new TextEncoder().encode(kept).length
    if (kept !== text) isCut = true
    return kept
  }
  const text = body.text && take(body.text)
  const fields = body.fields
    ?.map((field) => ({ ...field, name: take(field.name), value: take(field.value) }))
    .filter(({ name }) => name)
  return { text, fields, note: body.note, isCut }
}
