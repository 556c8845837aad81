import { isSelected } from '../../core/select.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import { type Moment, timelineOf } from '../replies/timeline.ts'

/** The last time that a write or `refreshApiData` outdated this operation's replies. */
export async function outdatedAt({ nuxtApp, operation }: Call): Promise<Moment> {
  const { changedApis, changedSelectors } = timelineOf(nuxtApp)
  const minimatch = changedSelectors.size ? (await import('../glob.ts')).minimatch : undefined
  const named = [...changedSelectors].filter(([glob]) => isSelected(minimatch!, operation, glob))
  return Math.max(changedApis.get(operation.api.name) ?? 0, ...named.map(([, at]) => at))
}

export function isOld({ receivedAt }: Pick<Reply, 'receivedAt'>, staleTime: number): boolean {
  return Date.now() - receivedAt! >= staleTime
}
