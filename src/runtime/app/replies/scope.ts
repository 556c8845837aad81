import type { NuxtApp } from '#app'
import { effectScope, watch } from 'vue'
import { fingerprint } from '../fingerprint.ts'
import { unwrap } from '../params.ts'
import { perApp } from '../per-app.ts'
import { now, timelineOf } from './timeline.ts'

/** Whose data the app shows, as `getApiScope` tells it: a user, a tenant, a locale. */
export interface Scope {
  /** Aborts when the scope changes. An app without `getApiScope` has none. */
  signal?: AbortSignal
  /** Called after each change, in order. */
  listeners: Set<() => void>
}

function follow(nuxtApp: NuxtApp, scope: Scope): void {
  const getApiScope = nuxtApp.$getApiScope as (() => unknown) | undefined
  if (!getApiScope || scope.signal) return
  let controller = new AbortController()
  scope.signal = controller.signal

  function onChange(): void {
    const timeline = timelineOf(nuxtApp)
    timeline.pageBegan = now()
    timeline.hasScopeChanged = true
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
