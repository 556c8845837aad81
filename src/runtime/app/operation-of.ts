import type { Operation } from '../core/operation.ts'

/** The operation that a `$fetchX` names. `user` is the function that was given it. */
export function operationOf(fetcher: unknown, user: string): Operation {
  const { operation } = Object(fetcher)
  if (operation) return operation
  throw new TypeError(`${user} takes an operation's $fetch function first, such as $fetchGetPet.`)
}
