import { ref, type Ref, shallowRef, watch } from 'vue'
import type { Snapshot } from '../../generators/catalog/types.ts'
import type { EntrySummary } from '../../runtime/devtools/entry.ts'

/**
 * The page polls, since that survives a restart and keeps none of the browser's few connections
 * open.
 */
const POLL_MS = 400

export const root = location.pathname.replace(/\/$/, '')
export const entries = shallowRef<EntrySummary[]>([])
const documentsRevision = ref<string>()
export const failures = shallowRef<string[]>([])
export const appPath = ref('/')
export const isConnected = ref(true)

export async function ask<T>(
  path: string,
  query: Record<string, string> = {},
  method = 'GET',
): Promise<T> {
  const response = await fetch(`${root}/api/${path}?${new URLSearchParams(query)}`, { method })
  if (!response.ok) throw new Error(await response.text())
  return response.json()
}

/** Keeps the state above up to date. */
export async function follow(): Promise<never> {
  let known = ''
  while (true) {
    if (!document.hidden) {
      const snapshot = await ask<Snapshot>('requests', { known }).catch(() => undefined)
      isConnected.value = !!snapshot
      if (snapshot) {
        known = snapshot.revision
        entries.value = snapshot.entries ?? entries.value
        documentsRevision.value = snapshot.documents
        failures.value = snapshot.failures
        appPath.value = snapshot.appPath
      }
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS))
  }
}

/** What the dev server answers, asked again when the query changes. With none, nothing is asked. */
export function useAnswer<T>(
  path: string,
  query: () => Record<string, string> | undefined,
): { data: Readonly<Ref<T | undefined>>; error: Ref<string | undefined> } {
  const data = shallowRef<T>()
  const error = ref<string>()
  watch(
    () => JSON.stringify(query()),
    async (asked) => {
      if (!asked) return
      const [result] = await Promise.allSettled([ask<T>(path, JSON.parse(asked))])
      if (asked !== JSON.stringify(query())) return
      data.value = result.status === 'fulfilled' ? result.value : undefined
      error.value = result.status === 'rejected' ? result.reason.message : undefined
    },
    { immediate: true },
  )
  return { data, error }
}

/** A query for `useAnswer` that changes whenever a document is saved. */
export function perDocument(
  query: Record<string, string> = {},
): Record<string, string> | undefined {
  return documentsRevision.value ? { ...query, revision: documentsRevision.value } : undefined
}
