import type { Operation, Preparer, RequestParts } from './operation.ts'
import type { Values } from './values.ts'

type Group = 'query' | 'headers'

function find(values: Values | undefined, group: Group, wanted: string): unknown {
  if (group === 'query') return values?.[wanted]
  const isWanted = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase()
  return Object.entries(values ?? {}).findLast(([name]) => isWanted(name))?.[1]
}

/** The types let a call leave these out, so this is the only guard. */
export const requireProvided: Preparer = ({ id, provided }, parts) => {
  for (const [group, name] of provided!) {
    if (find(parts[group], group, name) != null) continue
    const [kind, source] =
      group === 'query' ? ['query parameter', ''] : ['header', ', a header provider']
    throw new TypeError(
      `${id} needs the ${kind} "${name}", which "provided" lists but nothing supplied. ` +
        `Pass it to the call, or in an app supply it with "defaults"${source} or an onRequest rule.`,
    )
  }
  return parts
}

/** What `defaults` has for the provided parameters. The SDK takes nothing else from that option. */
export function providedDefaults({ provided = [], defaults }: Operation): Partial<RequestParts> {
  const parts: Record<Group, Values> = { query: {}, headers: {} }
  for (const [group, name] of provided) {
    const value = find(defaults?.params?.[group] as Values | undefined, group, name)
    if (value !== undefined) parts[group][name] = value
  }
  return parts
}
