import type { Operation, Values } from '../../core/operation.ts'
import { isPlainObject } from '../../core/values.ts'
import type { RunOptions } from '../types/options.ts'
import { beginLoading } from './first-load.ts'
import { follow } from './follow.ts'
import { readSetUp } from './set-up.ts'
import { View } from './view.ts'

/** `@submit="execute"` passes a DOM event, which is not options. */
function toRunOptions(input: unknown): RunOptions & Values {
  return isPlainObject(input) ? input : {}
}

/** What `refresh()` and `execute()` do. Reads of one key reload together, in one request. */
async function execute(view: View, input: unknown): Promise<void> {
  if (!view.isEnabled) return
  const { dedupe, cause, signal, timeout, ...overrides } = toRunOptions(input)
  const hasMoved = view.update(overrides)
  const siblings = import.meta.client && view.isRead && !hasMoved ? view.siblings() : []
  const along = siblings.filter((other) => other.isStarted && other.isLike(view))
  await Promise.all([view, ...along].map((each) => each.load({ dedupe, cause, signal, timeout })))
}

function publicFields(view: View): Values {
  const { data, error, status, pending } = view.state
  const run = (input?: unknown): Promise<void> => execute(view, input)
  return {
    data,
    error,
    status,
    pending,
    refresh: run,
    execute: run,
    clear: () => view.slot.clear(),
    ...(view.pager && { pagination: view.pager.pagination }),
  }
}

/** The fields, also as a promise of them. Like Nuxt's, it can still be awaited after a spread. */
function toAwaitable(fields: Values, ready: unknown): unknown {
  const promise = Promise.resolve(ready).then(() => fields)
  return Object.assign(promise, fields, {
    then: promise.then.bind(promise),
    catch: promise.catch.bind(promise),
    finally: promise.finally.bind(promise),
  })
}

/** What `useFetchX`, `useAsyncDataX` and `useAsyncDataXRaw` do. */
export function useOperation(
  operation: Operation,
  name: string,
  raw: boolean,
  args: unknown[],
): unknown {
  const view = new View(readSetUp(operation, name, raw, args))
  beginLoading(view)
  if (import.meta.client) follow(view)

  const blocksNavigation = import.meta.server || !view.setUp.options.lazy
  return toAwaitable(publicFields(view), blocksNavigation && view.settled())
}
