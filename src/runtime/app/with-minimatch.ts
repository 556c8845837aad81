import { type OnDemand, onDemand } from './on-demand.ts'

export const withMinimatch: OnDemand<typeof import('./glob.ts')> = /* @__PURE__ */ onDemand(
  () => import('./glob.ts'),
)
