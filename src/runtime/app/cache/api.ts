import { useNuxtApp } from '#imports'
import type { Operation } from '../../core/operation.ts'
import { copy } from '../copy.ts'
import { withDefaults } from '../defaults.ts'
import { operationOf } from '../operation-of.ts'
import { fingerprint } from '../fingerprint.ts'
import { resolveParts } from '../params.ts'
import { setUpAppHeaders } from '../pipeline/app-headers.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import type { ApiCache } from '../types/cache.ts'
import type { AnyOptions } from '../types/options.ts'
import { addressOf, addressOfAll } from './address.ts'
import { type Cache, cacheOf } from './cache.ts'
import { commit, readsTouchedBy, replace, showChanges } from './changes.ts'
import { addressesOf, type Edit, editedData, editsFor, touches, withEdits } from './edits.ts'
import { checkIsRead, defaultGcTime } from './lifetimes.ts'
import { answersOf } from './redraw.ts'
import { fetchCached } from './reuse.ts'
import { presentSender } from './sender.ts'
import { outdatedAt } from './staleness.ts'

type Context = Pick<Call, 'nuxtApp' | 'appHeaders'>
type Change = Edit['change']

/** Takes the edits of an optimistic write, which are not made for good until it has succeeded. */
export type Propose = (edit: Edit, call: Call) => void

/** The newest body at a call's address: one kept for this user since the last write, or one that is on show. */
function read(cache: Cache, call: Call): unknown {
  const wanted: Edit = { address: addressOf(call), change: String }
  const present = presentSender(call)
  const sender = fingerprint(present)
  const outdated = outdatedAt(call)
  // Until the globs of `invalidate` can be matched, any of them may name this reply.
  const isCurrent = ({ sentAt }: Reply): boolean =>
    typeof outdated === 'number' && sentAt! >= outdated
  const [kept] = cache.store
    .all()
    .filter((entry) => entry.sender === sender && !entry.reply.rendered && isCurrent(entry.reply))
    .filter(({ addresses }) => touches(wanted, addresses.slice(0, 1)))
    .sort((a, b) => b.reply.sentAt! - a.reply.sentAt!)
  if (kept) return editedData(editsFor(cache.edits, present), kept.addresses, kept.reply)

  for (const view of readsTouchedBy(cache, wanted)) {
    for (const answer of answersOf(view) ?? []) {
      // Who a hydrated reply was sent as is not known, and the page shows it anyway.
      const isOwn = !answer.reply.sentAt || fingerprint(answer.sender) === sender
      const isWanted = touches(wanted, addressesOf(view, answer).slice(0, 1))
      if (isOwn && isWanted) return withEdits(cache, view, answer)
    }
  }
}

export function createApiCache(context: Context, propose?: Propose): ApiCache {
  const cache = cacheOf(context.nuxtApp)

  function callOf(method: string, fetcher: unknown, params: unknown, given: AnyOptions = {}): Call {
    const operation: Operation = operationOf(fetcher, `cache.${method}`)
    const options = withDefaults(operation, given)
    const call = { ...context, operation, options, parts: resolveParts(operation, params, options) }
    checkIsRead(call, `cache.${method}`)
    return call
  }

  async function prefetch(fetcher: unknown, params?: unknown, given?: AnyOptions): Promise<void> {
    const call = callOf('prefetch', fetcher, params, given)
    const { staleTime, gcTime = defaultGcTime(staleTime) } = call.options
    await fetchCached({ ...call, options: { ...call.options, gcTime } })
  }

  function get(fetcher: unknown, params?: unknown, options?: AnyOptions): unknown {
    // Read, so that a computed or a template that calls this follows the cache.
    void cache.version.value
    return copy(read(cache, callOf('get', fetcher, params, options)))
  }

  function set(fetcher: unknown, params: unknown, value: unknown, options?: AnyOptions): void {
    const call = callOf('set', fetcher, params, options)
    const data = copy(value)
    if (propose) propose({ address: addressOf(call), change: () => copy(data) }, call)
    else replace(cache, call, data)
  }

  function update(fetcher: unknown, ...rest: [Change] | [unknown, Change, AnyOptions?]): void {
    const [params, change, options] = rest.length === 1 ? [undefined, ...rest] : rest
    const call = callOf('update', fetcher, params, options)
    if (typeof change !== 'function')
      throw new TypeError('cache.update takes a function of the data. For a value, use cache.set.')
    const address = rest.length === 1 ? addressOfAll(call.operation) : addressOf(call)
    const edit = { address, change }
    if (propose) return propose(edit, call)
    commit(cache, edit, call)
    showChanges(cache, readsTouchedBy(cache, edit))
  }

  return { prefetch, get, set, update, clear: () => cache.clear() } as ApiCache
}

/**
 * Reads and changes the app's cached replies. An operation is named by its `$fetchX`.
 *
 * @example useApiCache().prefetch($fetchGetPetById, { petId: 1 }, { staleTime: 10_000 })
 */
export function useApiCache(): ApiCache {
  return createApiCache({ nuxtApp: useNuxtApp(), appHeaders: setUpAppHeaders() })
}
