import type { NuxtApp } from '#app'
import { useNuxtApp } from '#imports'
import { effectScope, getCurrentScope, onScopeDispose, watch } from 'vue'
import type { Operation } from '../../core/operation.ts'
import { fingerprint } from '../fingerprint.ts'
import { perApp } from '../per-app.ts'
import { unwrap } from './call.ts'

/** Whose data the app shows, as the session and `getApiScope` tell it: a user, a tenant, a locale. */
export interface Scope {
  /** Aborts when the scope changes. An app with neither of the two has none. */
  signal?: AbortSignal
  /** Called after each change, in order. */
  listeners: Set<() => void>
  hasChanged?: boolean
  /** Present in the browser, in an app with the option `session`. */
  session?: {
    isSignedInTo: (operation: Operation) => boolean
    /** Whether the operation needs a session, and the visitor has signed out. */
    hasEndedFor: (operation: Operation) => boolean
    /** A 401 may mean that the server has ended the session. */
    onRefused: (operation: Operation) => void
  }
}

const controllers = /* @__PURE__ */ new WeakMap<Scope, AbortController>()

function renewSignal(scope: Scope): void {
  controllers.get(scope)?.abort()
  const controller = new AbortController()
  controllers.set(scope, controller)
  scope.signal = controller.signal
}

function follow(scope: Scope, read: () => unknown): void {
  if (!scope.signal) renewSignal(scope)
  function onChange(): void {
    scope.hasChanged = true
    renewSignal(scope)
    for (const listener of scope.listeners) listener()
  }
  // Detached, to outlive the component that made the first call. Synchronous, so that no call
  // can come between the change and its effects.
  effectScope(true).run(() => watch(() => fingerprint(read()), onChange, { flush: 'sync' }))
}

export const scopeOf: (nuxtApp: NuxtApp) => Scope = /* @__PURE__ */ perApp((nuxtApp) => {
  const scope: Scope = { listeners: new Set() }
  if (import.meta.server) return scope
  function followApp(): void {
    const getApiScope = nuxtApp.$getApiScope as (() => unknown) | undefined
    if (getApiScope) follow(scope, () => unwrap(nuxtApp.runWithContext(getApiScope)))
  }
  // A plugin may make the first call before a later one provides `getApiScope`.
  if (nuxtApp.$getApiScope) followApp()
  else nuxtApp.hook('app:created', followApp)
  return scope
})

/** Makes what `read` gives a part of the scope. */
export function watchScope(nuxtApp: NuxtApp, read: () => unknown): void {
  follow(scopeOf(nuxtApp), read)
}

/** Whether a read would only ask for a 401, now that the visitor has signed out. */
export function isSignedOutOf(nuxtApp: NuxtApp, operation: Operation): boolean {
  return !!scopeOf(nuxtApp).session?.hasEndedFor(operation)
}

/** Runs `listener` after each change of the scope, until the caller is unmounted. */
export function onScopeChange(listener: () => void): void {
  if (import.meta.server) return
  const { listeners } = scopeOf(useNuxtApp())
  listeners.add(listener)
  if (getCurrentScope()) onScopeDispose(() => listeners.delete(listener))
}
