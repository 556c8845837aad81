import type { Values } from '../core/values.ts'
import type { BodyOf, Flat, Group, OperationTypes } from '../core/types/operation.ts'
import type { SdkMethod } from '../core/types/sdk.ts'

export interface MockSettings {
  /**
   * The same seed gives the same data.
   * @default 1
   */
  seed?: number
  /**
   * The rows that each resource starts with, and the items of a stream.
   * @default 25
   */
  count?: number
  /**
   * How long each answer takes, in milliseconds or as `[min, max]`.
   * @default 0
   */
  delay?: number | [min: number, max: number]
  /**
   * Answers a request that breaks the document with its 400 or 422.
   * @default true
   */
  validate?: boolean
}

export interface CreateMockOptions<Handlers> extends MockSettings {
  /** Answers of your own, as `defineApiMock` takes them. */
  handlers?: Handlers
  /** The client's base URL, if it has a path that no server of the document has. */
  baseURL?: string
  /**
   * Made-up dates lie shortly before this one. Fix it for snapshots.
   * @default the start of the day, in UTC
   */
  now?: Date
}

export interface Mock {
  /** Takes what the global `fetch` does, and opens no connection. */
  fetch: (input: string | URL | Request, init?: RequestInit) => Promise<Response>
  /** Undoes every write. */
  reset: () => void
}

/** What a stream's handler deals in is the list of its items. */
type MockData<Data> =
  Data extends AsyncIterable<infer Item>
    ? (Item extends { event: string; data: infer Inner } ? Inner : Item)[]
    : Data

type Sent<Op> = Exclude<BodyOf<Op>, FormData | URLSearchParams | ReadableStream>
type ReceivedBody<Op> = Op extends { bodyRequired: true } ? Sent<Op> : Sent<Op> | undefined

export interface MockContext<Op extends OperationTypes> {
  /** As the document types them. Path and query values also stand flat. */
  params: Flat<Op> &
    Pick<Group<Op, 'path'>, keyof Group<Op, 'path'> & keyof Flat<Op>> & {
      path: Group<Op, 'path'>
      query: Group<Op, 'query'>
      headers: Group<Op, 'headers'>
      body: ReceivedBody<Op>
    }
  /** For its URL and headers. Its body has been read. */
  request: Request
  /** The mock's own answer. For a write, calling it also makes the change. */
  fake: () => MockData<Op['data']>
}

type Answer<Data> = MockData<Data> | Response | (null extends Data ? undefined : never)

export type MockHandler<Op extends OperationTypes> = (
  context: MockContext<Op>,
) => Answer<Op['data']> | Promise<Answer<Op['data']>>

/** A handler for any of an SDK's operations. */
export type HandlersOf<Sdk> = {
  [Name in Exclude<keyof Sdk, 'request'>]?: Sdk[Name] extends SdkMethod<infer Op, RequestInit>
    ? MockHandler<Op>
    : never
}

export type AnyHandlers = Record<
  string,
  ((context: { params: Values; request: Request; fake: () => unknown }) => unknown) | undefined
>
