import type { NuxtApp } from '#app'

/** Makes state that belongs to one app: a browser tab, or one visitor's render on the server. */
export function perApp<State>(create: (nuxtApp: NuxtApp) => State): (nuxtApp: NuxtApp) => State {
  const slot = Symbol()
  return (nuxtApp) => ((nuxtApp as unknown as Record<symbol, State>)[slot] ??= create(nuxtApp))
}
