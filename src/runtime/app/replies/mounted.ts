import type { NuxtApp } from '#app'
import type { Operation } from '../../core/operation.ts'
import { perApp } from '../per-app.ts'

/** Something on the page that shows an operation's reply, and can ask for it again. */
export interface MountedRead {
  operation: Operation
  reload: () => unknown
}

export const mountedReadsOf: (nuxtApp: NuxtApp) => Set<MountedRead> = /* @__PURE__ */ perApp(
  () => new Set(),
)
