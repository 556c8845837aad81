import type { ProxyOperation } from '../../runtime/server/types.ts'
import { isJson } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import { select, warnAboutMissedParents } from '../../document/filter.ts'
import { type Api, type Operation, type OperationInfo, routeOf } from '../../document/model.ts'
import { toCamel, toPascal } from '../../document/names.ts'
import { isParsed, successMedia } from '../../document/media-types.ts'
import { descriptorName, headerNames } from '../descriptors.ts'
import { PlaceRules } from '../places/index.ts'
import { RECEIVED_INT64 } from '../places/marks.ts'
import { findTokenLeaks, type PlannedSession } from '../session/plan.ts'
import type { Settings } from '../settings.ts'

export interface RoutePlan {
  id: string
  /** Its name in the generated types. */
  name: string
  /** The first path segment, which picks its transformer. */
  resource: string
  operation: ProxyOperation
  /** It has no route, and is here because the session calls it. */
  isUnrouted?: boolean
  /** Its export in `operations.js`, if that says where its replies have int64 values. */
  int64From?: string
}

/** How much of each segment is fixed text. More of it, further left, makes a path more specific. */
function fixedParts(path: string): number[] {
  return path
    .split('/')
    .map((segment) => (segment.includes('{') ? segment.replace(/\{[^}]*\}/g, '').length : Infinity))
}

export function compareSpecificity(a: string, b: string): number {
  const [first, second] = [fixedParts(a), fixedParts(b)]
  const index = first.findIndex((length, position) => length !== second[position])
  if (index < 0) return 0
  return first[index]! > (second[index] ?? 0) ? -1 : 1
}

/** Whether one URL can fit two paths that have the same number of segments. */
function mayOverlap(a: string, b: string): boolean {
  const others = b.split('/')
  return a.split('/').every((segment, index) => {
    const other = others[index]!
    const hasValue = segment.includes('{') || other.includes('{')
    return hasValue || segment.toLowerCase() === other.toLowerCase()
  })
}

export function barePath(path: string): string {
  return path.replace(/[?#].*/, '').replace(/\/$/, '')
}

function optional<Item>(list: Item[]): Item[] | undefined {
  return list.length ? [...new Set(list)] : undefined
}

/** The more specific paths that a value in `path` could spell: `/users/me` for `/users/{id}`. */
function rivalsOf(path: string, peers: OperationInfo[]): string[] {
  const own = barePath(path)
  return peers
    .map((peer) => barePath(peer.path))
    .filter((peer) => compareSpecificity(peer, own) < 0 && mayOverlap(peer, own))
}

/** Which operations get a route, and which of those lend the secret to anyone. */
export interface Exposure {
  routed: Set<Operation>
  open: Set<Operation>
}

export async function planExposure(
  api: Api,
  { public: openGlobs = [], unrouted = [] }: Settings,
  session: PlannedSession | undefined,
  warn: (message: string) => void,
): Promise<Exposure> {
  const { signIn, refresh, signOut } = session?.operations ?? {}
  const candidates = api.operations.filter((each) => ![signIn, refresh, signOut].includes(each))
  const excluded = await select(api.operations, unrouted, 'server.exclude')
  const routed = candidates.filter((operation) => !excluded.has(operation))
  await warnAboutMissedParents(candidates, unrouted, 'server.exclude', warn)
  await warnAboutMissedParents(routed, openGlobs, 'server.public', warn)
  for (const leak of session ? findTokenLeaks(api, session, routed) : []) warn(leak)
  return { routed: new Set(routed), open: await select(api.operations, openGlobs, 'server.public') }
}

/** What the proxy must know about each operation. */
export function planRoutes(
  api: Api,
  { routed, open }: Exposure,
  session?: PlannedSession,
): RoutePlan[] {
  const { signIn, user } = session?.operations ?? {}
  const served = api.operations.filter(
    (each) => routed.has(each) || each === signIn || each === user,
  )
  const groupOf = ({ method, path }: OperationInfo): string =>
    `${method} ${barePath(path).split('/').length}`
  const peers = Map.groupBy(api.declared, groupOf)

  const int64 = api.int64 && new PlaceRules(api, RECEIVED_INT64)

  return served.map((operation) => {
    const { id, name, method, path, tags, responses, security } = operation
    const media = successMedia(operation)
    const rivals = rivalsOf(path, peers.get(groupOf(operation))!)
    const mayBeJson = media.some(isParsed)
    const [first = ''] = path.split('/').filter(Boolean)
    return {
      id,
      name,
      resource: toCamel(toPascal(first)).slice(0, 60) || 'root',
      isUnrouted: !routed.has(operation) || undefined,
      int64From: int64?.describe(operation) && descriptorName(operation),
      operation: {
        id,
        route: routeOf({ method, path }),
        server: operation.server ?? api.server,
        write: !isRead(operation) && method !== 'OPTIONS' ? true : undefined,
        public: open.has(operation) || undefined,
        rivals: optional(rivals),
        tags: optional(tags),
        security: optional(security),
        requestHeaders: optional(headerNames(operation)),
        responseHeaders: optional(responses.flatMap(({ headers }) => headers)),
        json: media.find(({ type }) => isJson(type))?.type,
        opaque: (media.length > 0 && !mayBeJson) || undefined,
      },
    }
  })
}
