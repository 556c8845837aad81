import type { NuxtApp } from '#app'
import type { Operation } from '../../core/operation.ts'
import type { AnyOptions } from '../types/options.ts'

/** One live call of a composable. */
export interface Caller {
  operation: Operation
  options: AnyOptions
  key: string
  /** Whether running it again is safe without being asked by name: reads are, writes are not. */
  repeatable: boolean
  load: (signal: AbortSignal) => Promise<unknown>
  /** Refetches, if it has fetched before. */
  reload: () => unknown
}

const registries = /* @__PURE__ */ new WeakMap<NuxtApp, Set<Caller>>()

/** An app's live callers, the most recently active last. */
export function callersOf(nuxtApp: NuxtApp): Set<Caller> {
  if (!registries.has(nuxtApp)) registries.set(nuxtApp, new Set())
  return registries.get(nuxtApp)!
}

export function callersAt(nuxtApp: NuxtApp, key: string): Caller[] {
  return [...callersOf(nuxtApp)].filter((caller) => caller.key === key)
}

const routed = /* @__PURE__ */ new WeakSet<object>()
let running: Caller | undefined

/** The caller that Nuxt is running a handler for. Only set synchronously, so visitors cannot meet in it. */
export function runningCaller(): Caller | undefined {
  return running
}

/**
 * Nuxt keeps the handler of a key's first caller, who may since have moved on to other params, and does not
 * tell a handler its key. This makes the key's entry run for a caller that is still there.
 */
export function routeEntry(nuxtApp: NuxtApp, creator: Caller): void {
  const { key } = creator
  const entry = nuxtApp._asyncData[key]
  if (!entry || routed.has(entry)) return
  routed.add(entry)

  const { execute } = entry
  entry.execute = (options) => {
    const caller = callersAt(nuxtApp, key).pop() ?? creator
    if (caller.key !== key || (options?.cause === 'refresh:hook' && !caller.repeatable))
      return Promise.resolve()
    running = caller
    try {
      return execute(options)
    } finally {
      running = undefined
    }
  }
}
