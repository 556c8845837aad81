import { useNuxtApp } from '#imports'
import { getCurrentScope, onScopeDispose } from 'vue'
import { scopeOf } from '../app/replies/scope.ts'

/** Runs `clear` when `getApiScope` changes, for state that holds the last user's rows. */
export function onScopeChange(clear: () => void): void {
  if (import.meta.server || !getCurrentScope()) return
  const { listeners } = scopeOf(useNuxtApp())
  listeners.add(clear)
  onScopeDispose(() => listeners.delete(clear))
}
