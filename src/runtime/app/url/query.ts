import type { NuxtApp } from '#app'
import { useRoute, useRouter } from '#imports'
import { computed, nextTick, shallowRef } from 'vue'
import { perApp } from '../per-app.ts'

type Router = ReturnType<typeof useRouter>

export type Query = Router['currentRoute']['value']['query']

/** New values by key. `undefined` removes one. */
export type QueryChanges = Record<string, string | string[] | undefined>

/** The query of the page that a component is on. */
export interface PageQuery {
  /** With the changes that are on their way. It keeps its last value once the page is left. */
  read: () => Query
  /** Changes after a navigation that `write` did not start, such as Back. */
  visit: () => unknown
  /** All changes of one tick make one navigation, which adds a history entry if any asks to. */
  write: (changes: QueryChanges, history?: 'push' | 'replace') => void
  linkTo: (changes: QueryChanges) => { query: Query }
}

function withChanges(query: Query, changes?: QueryChanges): Query {
  const entries = Object.entries({ ...query, ...changes })
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Query
}

const writerOf = /* @__PURE__ */ perApp(() => {
  const router = useRouter()
  const pending = shallowRef<{ path: string; changes: QueryChanges; pushes: boolean }>()

  async function navigate(wanted: typeof pending.value): Promise<void> {
    await nextTick()
    const { path, query, hash } = router.currentRoute.value
    try {
      if (pending.value !== wanted || path !== wanted!.path) return
      const to = { path, hash, query: withChanges(query, wanted!.changes) }
      await (wanted!.pushes ? router.push(to) : router.replace(to))
    } finally {
      if (pending.value === wanted) pending.value = undefined
    }
  }

  function write(path: string, changes: QueryChanges, pushes: boolean): void {
    const earlier = pending.value?.path === path ? pending.value : undefined
    pending.value = {
      path,
      changes: { ...earlier?.changes, ...changes },
      pushes: pushes || !!earlier?.pushes,
    }
    // The server renders what was asked for, and has no history to change.
    if (import.meta.client) navigate(pending.value)
  }
  return { pending, write }
})

export function usePageQuery(nuxtApp: NuxtApp): PageQuery {
  const { currentRoute } = useRouter()
  const { pending, write } = writerOf(nuxtApp)
  // A page that is being left keeps its path here, but its query goes back to the one it began with.
  const own = useRoute()
  const isHere = (): boolean => currentRoute.value.path === own.path
  const changes = (): QueryChanges | undefined =>
    pending.value?.path === own.path ? pending.value.changes : undefined
  const query = computed<Query>((last = own.query) =>
    isHere() ? withChanges(currentRoute.value.query, changes()) : last,
  )
  let visit: unknown
  return {
    read: () => query.value,
    visit: () => (isHere() && !changes() ? (visit = currentRoute.value.query) : visit),
    write: (changes, history) => isHere() && write(own.path, changes, history === 'push'),
    linkTo: (changes) => ({ query: withChanges(query.value, changes) }),
  }
}
