import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { effectScope, getCurrentScope, onScopeDispose, watch } from 'vue'
import { fingerprint } from '../fingerprint.ts'
import { perApp } from '../per-app.ts'
import { unwrap } from './call.ts'

/** Whose data the app shows, as `getApiScope` tells it: a user, a tenant, a locale. */
export interface Scope {
  /** Aborts when the scope changes. An app without `getApiScope` has none. */
  signal?: AbortSignal
  /** Called after each change, in order. */
  listeners: Set<() => void>
  hasChanged?: boolean
}

function follow(nuxtApp: NuxtApp, scope: Scope): void {
  const getApiScope = nuxtApp.$getApiScope as (() => unknown) | undefined
  if (!getApiScope || scope.signal) return
  let controller = new AbortController()
  scope.signal = controller.signal

  function onChange(): void {
    scope.hasChanged = true
    controller.abort()
    controller = new AbortController()
    scope.signal = controller.signal
    for (const listener of scope.listeners) listener()
  }

  const read = (): string => fingerprint(unwrap(nuxtApp.runWithContext(getApiScope)))
  // Detached, to outlive the component that made the first call. Synchronous, so that no call
  // can come between the change and its effects.
  effectScope(true).run(() => watch(read, onChange, { flush: 'sync' }))
}

export const scopeOf: (nuxtApp: NuxtApp) => Scope = /* @__PURE__ */ perApp((nuxtApp) => {
  const scope: Scope = { listeners: new Set() }
  if (import.meta.client) {
    follow(nuxtApp, scope)
    // A plugin may make the first call before a later one provides `getApiScope`.
    nuxtApp.hook('app:created', () => follow(nuxtApp, scope))
  }
  return scope
})

/** Runs `listener` after each change of the scope, until the caller is unmounted. */
export function onScopeChange(listener: () => void): void {
  if (import.meta.server) return
  const { listeners } = scopeOf(useNuxtApp())
  listeners.add(listener)
  if (getCurrentScope()) onScopeDispose(() => listeners.delete(listener))
}
