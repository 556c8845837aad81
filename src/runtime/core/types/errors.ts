import type { OperationTypes } from './operation.ts'

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never

/** Statuses are spelt out, since `number` would not narrow. */
export type StatusRange<Class extends number> = ToNumber<`${Class}${Digit}${Digit}`>
export type SuccessStatus = StatusRange<2>
export type FailureStatus = StatusRange<3 | 4 | 5>

type Named<Key> = Key extends number
  ? Key
  : Key extends `${infer Class extends number}XX`
    ? StatusRange<Class>
    : never

/**
 * The statuses that one key of `responses` answers for: an exact status beats a range, which beats
 * `default`.
 */
type Covered<Responses, Key> = Key extends number
  ? Key
  : Key extends 'default'
    ? Exclude<SuccessStatus | FailureStatus, Named<keyof Responses>>
    : Exclude<Named<Key>, keyof Responses>

type Outcome<Status, Data> = [Status] extends [never] ? never : { status: Status; data: Data }

export type DeclaredOutcomes<Responses, Within> = {
  [Key in keyof Responses]: Outcome<Extract<Covered<Responses, Key>, Within>, Responses[Key]>
}[keyof Responses]

export type Failures<Responses> =
  | DeclaredOutcomes<Responses, FailureStatus>
  | ('default' extends keyof Responses
      ? never
      : Outcome<Exclude<FailureStatus, Named<keyof Responses>>, unknown>)

/**
 * A failed call. Without a response, `status` is 504 for a time-out and 500 otherwise, and there is
 * no `data`.
 */
export interface ApiError<Status = number, Data = unknown> extends Error {
  status: Status
  statusCode: Status
  statusText?: string
  statusMessage?: string
  data: Data
  /** A sentence for a visitor: the API's own, or else the status text. */
  summary: string
  /** With `validate: 'error'`: where the response departs from the document. */
  issues?: { path: string; message: string }[]
}

/** What a response that departs from the document does: warn in dev, fail the call, or nothing. */
export type ValidateMode = 'warn' | 'error' | false

type ToError<Failure> = Failure extends { status: infer Status; data: infer Data }
  ? ApiError<Status, Data>
  : never

/** An operation's errors, which `status` narrows. */
export type ErrorOf<Op extends OperationTypes> = ToError<Failures<Op['responses']>>
