import type { MockOperation } from './plan.ts'
import type { Recent } from './recent.ts'
import type { Body } from './request/body.ts'
import type { Params } from './request/params.ts'
import type { Maker } from './values/maker.ts'

/** One request, and what answering it needs. */
export interface Exchange {
  request: Request
  url: URL
  /** What the URL's path has before the document's. */
  base: string
  operation: MockOperation
  params: Params
  body?: Body
  maker: Maker
  /** Values that were made for earlier requests. They are shared, and never changed. */
  madeUp: Recent<unknown>
}
