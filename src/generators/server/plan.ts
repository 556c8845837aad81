import type { ProxyOperation } from '../../runtime/server/types.ts'
import { isJson } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import { select } from '../../spec/filter.ts'
import { type Api, type OperationInfo, routeOf } from '../../spec/model.ts'
import { toCamel, toPascal } from '../../spec/names.ts'
import { successMedia } from '../../spec/media-types.ts'
import { headerNames } from '../descriptors.ts'
import type { Settings } from '../settings.ts'

export interface RoutePlan {
  id: string
  /** Its name in the generated types. */
  name: string
  /** The first path segment, which picks its transformer. */
  resource: string
  operation: ProxyOperation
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

/** What the proxy must know about each operation. */
export async function planRoutes(api: Api, settings: Settings): Promise<RoutePlan[]> {
  const open = await select(api.operations, settings.public ?? [], 'server.public')
  const groupOf = ({ method, path }: OperationInfo): string =>
    `${method} ${barePath(path).split('/').length}`
  const peers = Map.groupBy(api.declared, groupOf)

  return api.operations.map((operation) => {
    const { id, name, method, path, responses, security } = operation
    const media = successMedia(operation)
    const rivals = rivalsOf(path, peers.get(groupOf(operation))!)
    const mayBeJson = media.some(({ type }) => isJson(type) || type === '*/*')
    const [first = ''] = path.split('/').filter(Boolean)
    return {
      id,
      name,
      resource: toCamel(toPascal(first)).slice(0, 60) || 'root',
      operation: {
        route: routeOf({ method, path }),
        server: operation.server ?? api.server,
        write: !isRead(operation) && method !== 'OPTIONS' ? true : undefined,
        public: open.has(operation) || undefined,
        rivals: optional(rivals),
        schemes: optional(security.flat()),
        requestHeaders: optional(headerNames(operation)),
        responseHeaders: optional(responses.flatMap(({ headers }) => headers)),
        json: media.find(({ type }) => isJson(type))?.type,
        opaque: (media.length > 0 && !mayBeJson) || undefined,
      },
    }
  })
}
