import { type Convention, conventionOf } from '../generators/inference/pages.ts'
import type { Api } from '../document/model.ts'

export interface Detected extends Pick<Convention, 'config' | 'firstPage' | 'perPage'> {
  /** How many of the document's paged lists follow it. */
  followers: number
  lists: number
}

/** The convention that most of a document's paged lists follow. */
export function detectPagination(api: Api): Detected | undefined {
  const found = api.operations
    .filter(({ method }) => method === 'GET')
    .flatMap((operation) => conventionOf(api, operation) ?? [])
  const groups = [...Map.groupBy(found, ({ config }) => JSON.stringify(config)).values()]
  const [largest] = groups.sort((a, b) => b.length - a.length)
  if (!largest) return undefined
  const agreed = (key: 'firstPage' | 'perPage'): number | undefined => {
    const stated = new Set(largest.flatMap((convention) => convention[key] ?? []))
    return stated.size === 1 ? [...stated][0] : undefined
  }
  return {
    config: largest[0]!.config,
    firstPage: agreed('firstPage'),
    perPage: agreed('perPage'),
    followers: largest.length,
    lists: found.length,
  }
}
