import type { NuxtApp } from '#app'
import { perApp } from '../per-app.ts'
import { type Moment, timelineOf } from '../replies/timeline.ts'

/** Makes state that starts anew with each navigation. */
export function perPage<State>(create: () => State): (nuxtApp: NuxtApp) => State {
  const holderOf = perApp((): { page?: Moment; state?: State } => ({}))
  return (nuxtApp) => {
    const holder = holderOf(nuxtApp)
    const page = timelineOf(nuxtApp).pageBegan
    if (holder.page !== page) Object.assign(holder, { page, state: create() })
    return holder.state!
  }
}
