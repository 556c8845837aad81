import pluralize from 'pluralize'
import type { ConnectorPart } from '../../options.ts'
import { isUnknown } from '../../runtime/core/schemas/index.ts'
import { successMedia } from '../../document/media-types.ts'
import {
  type Api,
  compareText,
  type Operation,
  routeOf,
  successesOf,
} from '../../document/model.ts'
import { claimName } from '../../document/names.ts'
import { type Collection, countParts, isLoneList, nameCollections } from './naming.ts'
import { isParameter, patternOf, routeSegmentsOf, segmentsOf, shapeOf } from './paths.ts'
import {
  bodySchema,
  findWrapper,
  listOf,
  payloadSchema,
  propertyNames,
  responseSchema,
} from './rows.ts'
import { PREFIX } from './words.ts'

type Parts = Collection['parts']

export interface Resource {
  /** In PascalCase, as in `usePetsConnector`. */
  name: string
  /** What it is called among the operations that `include` and `exclude` leave, if otherwise. */
  alias?: string
  /** The path of its collection, without the names of parameters. Absent unless it is inferred. */
  shape?: string
  parts: Parts
  idKey?: string
  /** The parts that might act on something else, each with the reason. */
  leftOut?: Partial<Record<ConnectorPart, string>>
}

const ITEM_PARTS = ['get', 'update', 'delete'] as const

/** A list's rows often have fewer properties than the item, so half of them are enough. */
function describesSame(
  api: Api,
  list: Operation,
  get: Operation | undefined,
  collection: string,
): boolean {
  const row = listOf(api, list, collection)?.row
  if (!row) return false
  const item = get && payloadSchema(api, get)
  const inRow = propertyNames(api, row)
  const inItem = new Set(propertyNames(api, findWrapper(api, item, row)?.schema ?? item))
  const shared = inRow.filter((name) => inItem.has(name))
  return shared.length * 2 >= Math.min(inRow.length, inItem.size)
}

/** Operations by the shape of their path, and by that of its parent. */
interface PathIndex {
  byShape: Map<string, Operation[]>
  byParent: Map<string, Operation[]>
}

/** A path with a fixed query or a fragment, as in `/buckets/{id}?cors`, is about something more. */
function plainFirst(a: Operation, b: Operation): number {
  const rank = ({ deprecated, path }: Operation): number =>
    Number(deprecated) + 2 * Number(/[?#]/.test(path))
  return rank(a) - rank(b)
}

/** The operation at a shape with the first of `methods` that it has. */
function findAt(index: PathIndex, shape: string, ...methods: string[]): Operation | undefined {
  const operations = index.byShape.get(shape) ?? []
  const matching = methods.flatMap((wanted) => operations.filter(({ method }) => method === wanted))
  return matching.sort(plainFirst)[0]
}

/** Reads beside the item that list the same rows, such as `/pet/findByStatus`. */
function findersAt({ byParent }: PathIndex, shape: string): Operation[] {
  const isFinder = (operation: Operation): boolean =>
    operation.method === 'GET' && /^(?:find|list|search|all)/i.test(segmentsOf(operation).at(-1)!)
  const finders = (byParent.get(shape) ?? []).filter(isFinder)
  return finders.sort((a, b) => plainFirst(a, b) || compareText(a.path, b.path))
}

/** Some APIs list at `/pets` what they address at `/pet/{id}`. */
function listShapeOf(index: PathIndex, segments: string[]): string {
  const own = shapeOf(segments)
  const twin = shapeOf(segments.with(-1, pluralize.plural(segments.at(-1)!)))
  const hasItems = (shape: string): boolean => index.byShape.has(`${shape}/{}`)
  const hasList = (shape: string): boolean => !!findAt(index, shape, 'GET')
  return hasItems(own) && !hasList(own) && hasList(twin) && !hasItems(twin) ? twin : own
}

/** A 200 that says nothing of its body, as frameworks write for a handler without annotations. */
function isUndescribed(operation: Operation): boolean {
  if (!successesOf(operation).some(({ status }) => status === '200')) return false
  const schema = responseSchema(operation)
  return schema ? isUnknown(schema) : !successMedia(operation).length
}

function inferParts(api: Api, segments: string[], index: PathIndex): Parts {
  const shape = shapeOf(segments)
  const get = findAt(index, `${shape}/{}`, 'GET')
  const parts: Parts = {
    get,
    create: findAt(index, shape, 'POST'),
    update: findAt(index, `${shape}/{}`, 'PUT', 'PATCH'),
    delete: findAt(index, `${shape}/{}`, 'DELETE'),
  }

  const listShape = listShapeOf(index, segments)
  const direct = findAt(index, listShape, 'GET')
  const finders = get ? findersAt(index, shape) : []
  const lists = direct ? [direct] : finders
  parts.getAll = lists.find((list) => describesSame(api, list, get, segments.at(-1)!))
  // With no schema to go by, the path must look like a collection's, and not like `/health`.
  const name = segments.at(-1)!
  const looksLikeList = index.byShape.has(`${shape}/{}`) || pluralize.singular(name) !== name
  if (direct && listShape === shape && looksLikeList && isUndescribed(direct)) parts.getAll = direct
  if (parts.getAll) parts.create ??= findAt(index, listShape, 'POST')

  // `PUT /pet` is an update when its body says which pet.
  const write = findAt(index, shape, 'PUT', 'PATCH')
  const hasIdInBody = write && propertyNames(api, bodySchema(write)).includes('id')
  if (hasIdInBody && (get || parts.getAll)) parts.update ??= write
  return parts
}

/**
 * Whether two item paths of one shape may address different resources. `/folders/{id}` and
 * `/folders/{name}` are both folders, but `/v1/{book}` and `/v1/{shelf}` need not be alike.
 * Generators write `{name}` and `{name_1}` to keep different resources apart.
 */
function areRivals(api: Api, a: Operation, b: Operation): boolean {
  const [own = '', other = ''] = [a, b].map((operation) => segmentsOf(operation).at(-1))
  if (own === other) return false
  const [pattern, otherPattern] = [patternOf(api, a, own), patternOf(api, b, other)]
  if (pattern && pattern === otherPattern) return false
  const isNumbered = own.replace(/_\d+/, '') === other.replace(/_\d+/, '')
  return (
    isNumbered ||
    (PREFIX.test(routeSegmentsOf(api, a).at(-2) ?? '') && (a.method === b.method || !!pattern))
  )
}

/** The parts that might act on another resource than the one that is read. */
function findUnsafe(api: Api, parts: Parts, neighbours: Operation[] = []): Resource['leftOut'] {
  const leftOut: Resource['leftOut'] = {}
  for (const part of ITEM_PARTS) {
    const operation = parts[part]
    if (!operation || !neighbours.includes(operation)) continue
    const isAtRead = operation.path === parts.get?.path
    const rival = neighbours.find((other) => areRivals(api, operation, other))
    // Without a list, the path of the read is all that says what the resource is.
    if (rival && (parts.getAll || parts.create || !isAtRead))
      leftOut[part] = `nothing tells ${routeOf(operation)} from ${routeOf(rival)}`
  }
  return leftOut
}

/** Every path that could be a collection's: `/pets`, from `/pets` and from `/pets/{id}`. */
function candidatePaths(paths: string[][]): string[][] {
  const byShape = new Map<string, string[]>()
  for (const path of paths) {
    const segments = isParameter(path.at(-1)) ? path.slice(0, -1) : path
    if (segments.length && !isParameter(segments.at(-1))) byShape.set(shapeOf(segments), segments)
  }
  return [...byShape].sort(([a], [b]) => compareText(a, b)).map(([, segments]) => segments)
}

type Found = Collection & Required<Pick<Resource, 'shape' | 'leftOut'>>

/** An action (`POST /login`) or a single setting (`GET` and `PUT /user`) is no collection. */
function findCollections(api: Api): Found[] {
  const paths = new Map(api.operations.map((each) => [each, routeSegmentsOf(api, each)]))
  const index: PathIndex = {
    byShape: Map.groupBy(api.operations, (each) => shapeOf(paths.get(each)!)),
    byParent: Map.groupBy(api.operations, (each) => shapeOf(paths.get(each)!.slice(0, -1))),
  }
  const found = candidatePaths([...paths.values()])
    .map((route): Found => {
      const shape = shapeOf(route)
      const parts = inferParts(api, route, index)
      const leftOut = findUnsafe(api, parts, index.byShape.get(`${shape}/{}`))!
      // A name comes from the path as written, and not from what its patterns spell out.
      const written = index.byShape.get(shape)?.map(segmentsOf)[0]
      const segments = written && written.length !== route.length ? written : route
      return { segments, shape, parts, leftOut }
    })
    .filter(({ parts }) => parts.getAll || parts.get || countParts(parts) > 1)

  // `/pets` is no collection of its own when `/pet/{id}` has taken its list.
  const isTwin = ({ parts }: Collection): boolean => {
    if (!parts.getAll || parts.get || parts.update || parts.delete) return false
    return found.some((other) => other.parts !== parts && other.parts.getAll === parts.getAll)
  }
  const collections = found.filter((collection) => !isTwin(collection))

  // A lone list beside an item (`/articles/feed`) is another view of that collection.
  const withItems = new Set(collections.filter(({ parts }) => parts.get).map(({ shape }) => shape))
  const isView = ({ shape, parts }: Found): boolean =>
    isLoneList(parts) && withItems.has(shape.replace(/\/?[^/]*$/, ''))
  return collections.filter((collection) => !isView(collection))
}

/**
 * All parts of a resource share one collection path, so a list is never paired with another
 * resource's writes.
 */
export function inferResources(api: Api): Resource[] {
  const collections = findCollections(api)
  // A collection that only its path suggests must not take a name from one that is described.
  const isGuess = ({ parts: { getAll, get, ...writes } }: Collection): boolean =>
    !!getAll && isUndescribed(getAll) && !get && Object.values(writes).filter(Boolean).length < 2
  const names = nameCollections(collections.filter((collection) => !isGuess(collection)))
  const taken = new Set(names.values())
  for (const [collection, name] of nameCollections(collections)) {
    if (isGuess(collection)) names.set(collection, claimName(name, taken))
  }
  return collections.flatMap((collection) => {
    const { shape, parts, leftOut } = collection
    const safe = Object.entries(parts).filter(([part]) => !(part in leftOut))
    const name = names.get(collection)
    return name ? { name, shape, parts: Object.fromEntries(safe), leftOut } : []
  })
}
