import type { NuxtApp } from '#app'
import { useRouter } from '#imports'
import { perApp } from '../per-app.ts'
import type { Outcome } from './outcome.ts'

/** One call's outcome, as the payload carries it. */
export interface Rendered extends Omit<Outcome, 'answers'> {
  /** A hash of the global headers that it was sent with. Absent if a credential was among them. */
  sender?: string
  /** When the reply came, for a call that is cached. */
  at?: number
  isCustomised?: boolean
}

/** What the server tells the browser about the calls of one page. */
export interface PageRecord {
  path: string
  /** By key. A call that got another answer than the first of its key has an entry of its own. */
  calls: Record<string, Rendered>
  owners: Record<string, string>
  /** The server made a write, so these results are only good for hydration. */
  wrote?: boolean
  usesCache?: boolean
}

/** In `payload.data`, which is the only part that a prerendered page's `_payload.json` has. */
const RECORD = '$openapi'

/** The present path, written alike on server and browser, which escape it differently. */
export function pagePath(): string {
  const path = useRouter().currentRoute.value.path.replace(/\/$/, '')
  return String(new URLSearchParams(path.replace(/[&+=]/g, encodeURIComponent)))
}

/** On the server, the record that is being written. In the browser, that of the first page. */
export const recordOf: (nuxtApp: NuxtApp) => PageRecord = /* @__PURE__ */ perApp(({ payload }) => {
  const record: PageRecord = payload.data[RECORD] ?? { path: '', calls: {}, owners: {} }
  if (import.meta.server) payload.data[RECORD] = record
  else Reflect.deleteProperty(payload.data, RECORD)
  return record
})

/** The record of the present page, if it was prerendered. Nuxt keeps those of earlier pages too. */
export function prerenderedRecord(nuxtApp: NuxtApp): PageRecord | undefined {
  const record: PageRecord | undefined = nuxtApp.static.data[RECORD]
  return record && record.path === nuxtApp.runWithContext(pagePath) ? record : undefined
}
