import { isSelected } from '../../core/select.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import { type Moment, timelineOf } from '../replies/timeline.ts'
import type { Awaitable } from '../types/callbacks.ts'
import { withMinimatch } from '../with-minimatch.ts'

/** The last time that a write or `refreshApiData` outdated this operation's replies. */
export function outdatedAt({ nuxtApp, operation }: Call): Awaitable<Moment> {
  const { changedApis, changedSelectors } = timelineOf(nuxtApp)
  const apiChanged = changedApis.get(operation.api.name) ?? 0
  if (!changedSelectors.size) return apiChanged
  return withMinimatch(({ minimatch }) => {
    const named = [...changedSelectors].filter(([glob]) => isSelected(minimatch, operation, glob))
    return Math.max(apiChanged, ...named.map(([, at]) => at))
  })
}

export function isOld({ receivedAt }: Pick<Reply, 'receivedAt'>, staleTime: number): boolean {
  return Date.now() - receivedAt! >= staleTime
}
