import { isCredentialName } from '../../core/values.ts'
import { usesCache } from '../cache/link.ts'
import { fingerprint, hash } from '../fingerprint.ts'
import type { Reply } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import { freshSince, timelineOf } from '../replies/timeline.ts'
import { lend, type Outcome } from './outcome.ts'
import { type PageRecord, prerenderedRecord, recordOf, type Rendered } from './page-record.ts'
import { isHydrating } from './set-up.ts'
import type { View } from './view.ts'

// How a view's outcome gets from the server to the browser.

/** A credential is not hashed, since a weak one could be guessed from its hash. */
function publicName(sender: Sender): string | undefined {
  const isSecret = sender.query || Object.keys(sender.headers).some(isCredentialName)
  return isSecret ? undefined : hash(fingerprint(sender.headers))
}

/** The entry of all calls that are like this one, and the entry of this one alone. */
function entriesOf({ key, variant, ordinal }: View): [shared: string, own: string] {
  return [key + variant, `${key}${variant}#${ordinal}`]
}

/** The response behind each entry, which the payload must not hold. */
const responses = /* @__PURE__ */ new WeakMap<Rendered, [View, Response | undefined]>()

/** On the server, adds a view's outcome to the payload. */
export function recordOutcome(view: View, { answers, ...outcome }: Outcome): void {
  const { nuxtApp, options } = view.setUp
  const record = recordOf(nuxtApp)
  if (timelineOf(nuxtApp).writeEnded) record.wrote = true
  if (options.serialize === false) return

  const answer = answers?.at(-1)
  const [shared, own] = entriesOf(view)
  const [author = view, response] = responses.get(record.calls[shared]!) ?? []
  const isAlike = author !== view && response && response === answer?.reply.response
  if (isAlike) return

  const rendered: Rendered = outcome
  const sender = answer && publicName(answer.sender)
  if (sender && !options.onRequest) rendered.sender = sender
  if (answer?.reply.isCustomised) rendered.isCustomised = true
  if (usesCache(options)) {
    rendered.at = Date.now()
    record.usesCache = true
  }
  record.calls[author === view ? shared : own] = rendered
  if (author === view) responses.set(rendered, [view, answer?.reply.response])
}

function find(record: PageRecord | undefined, view: View): Rendered | undefined {
  const [shared, own] = entriesOf(view)
  return record?.calls[own] ?? record?.calls[shared]
}

/** What the server rendered for a view that is being hydrated. */
export function findHydrated(view: View): Rendered | undefined {
  return isHydrating(view.setUp) ? find(recordOf(view.setUp.nuxtApp), view) : undefined
}

/** What the present page was prerendered with, unless the scope or the API's data has changed. */
export function findPrerendered(view: View): Rendered | undefined {
  const { nuxtApp, operation } = view.setUp
  const { hasScopeChanged, changedApis, changedSelectors } = timelineOf(nuxtApp)
  if (hasScopeChanged || changedApis.has(operation.api.name) || changedSelectors.size)
    return undefined
  const rendered = find(prerenderedRecord(nuxtApp), view)
  return rendered?.error || rendered?.idle ? undefined : rendered
}

/** An outcome from the payload, in the place of a reply. */
export function toStandIn(rendered: Rendered): Reply {
  return { rendered: true, data: lend(rendered), response: new Response() }
}

/** For a read that comes later on the first page: what an equal one was hydrated with. */
export function findOnFirstPage(view: View, sender: Sender): Reply | undefined {
  const { nuxtApp } = view.setUp
  const record = recordOf(nuxtApp)
  if (record.wrote || freshSince(nuxtApp)) return undefined
  const rendered = view.siblings().find((other) => other.isLike(view))?.hydrated
  const isSameRequest = rendered?.sender && rendered.sender === publicName(sender)
  return isSameRequest ? toStandIn(rendered) : undefined
}
