import pluralize from 'pluralize'
import { type Api, compareText, type Operation, successesOf } from '../../spec/model.ts'
import { claimName } from '../../spec/names.ts'
import { isUnknown } from '../../spec/shapes.ts'
import { successMedia } from '../descriptors.ts'
import { type Collection, isParameter, nameCollections } from './naming.ts'
import { bodySchema, findList, findWrapper, responseSchema, visibleProperties } from './rows.ts'

type Parts = Collection['parts']

export interface Resource {
  /** In PascalCase, as in `usePetsConnector`. */
  name: string
  parts: Parts
  idKey?: string
}

export function segmentsOf({ path }: Operation): string[] {
  return path
    .replace(/[?#].*/, '')
    .replace(/\.(?:json|\{format\})$/, '')
    .split('/')
    .filter(Boolean)
}

function shapeOf(segments: string[]): string {
  return segments.map((segment) => (/^\{[^}]+\}$/.test(segment) ? '{}' : segment)).join('/')
}

/** Whether two schemas can be the same thing: a list's rows often have fewer properties than the item. */
function describesSame(
  api: Api,
  list: Operation,
  get: Operation | undefined,
  collection: string,
): boolean {
  const row = findList(api, responseSchema(list), collection)?.row
  if (!row) return false
  const item = get && responseSchema(get)
  const [inRow, inItem] = [row, item && (findWrapper(api, item, row)?.schema ?? item)].map(
    (schema) => (schema ? visibleProperties(api, schema).map(({ name }) => name) : []),
  )
  return (
    inRow!.filter((name) => inItem!.includes(name)).length * 2 >=
    Math.min(inRow!.length, inItem!.length)
  )
}

/** A 200 that says nothing of its body, as frameworks write for a handler without annotations. */
function isUndescribed(operation: Operation): boolean {
  if (!successesOf(operation).some(({ status }) => status === '200')) return false
  const schema = responseSchema(operation)
  return schema ? isUnknown(schema) : !successMedia(operation).length
}

function inferParts(
  api: Api,
  segments: string[],
  byShape: Map<string, Operation[]>,
  byParent: Map<string, Operation[]>,
): Parts {
  const shape = shapeOf(segments)
  const name = segments.at(-1)!
  const find = (at: string, ...methods: string[]): Operation | undefined =>
    methods
      .flatMap((method) =>
        (byShape.get(at) ?? []).filter((operation) => operation.method === method),
      )
      .sort((a, b) => Number(a.deprecated) - Number(b.deprecated))[0]

  const get = find(`${shape}/{}`, 'GET')
  const parts: Parts = {
    get,
    create: find(shape, 'POST'),
    update: find(`${shape}/{}`, 'PUT', 'PATCH'),
    delete: find(`${shape}/{}`, 'DELETE'),
  }

  // Without a GET of the collection, a finder beside the item (`/pet/findByStatus`) lists the same rows.
  const finders = (byParent.get(shape) ?? [])
    .filter(
      (operation) =>
        operation.method === 'GET' &&
        /^(?:find|list|search|all)/i.test(segmentsOf(operation).at(-1)!),
    )
    .sort((a, b) => Number(a.deprecated) - Number(b.deprecated) || compareText(a.path, b.path))
  // Some APIs list at `/pets` what they address at `/pet/{id}`.
  const twin = shapeOf(segments.with(-1, pluralize.plural(name)))
  const listedAt =
    byShape.has(`${shape}/{}`) &&
    !byShape.has(`${twin}/{}`) &&
    !find(shape, 'GET') &&
    find(twin, 'GET')
      ? twin
      : shape
  const direct = find(listedAt, 'GET')
  parts.getAll = (direct ? [direct] : get ? finders : []).find((list) =>
    describesSame(api, list, get, name),
  )
  // With no schema to go by, the path must look like a collection's, and not like `/health`.
  const looksLikeList = byShape.has(`${shape}/{}`) || pluralize.singular(name) !== name
  if (direct && listedAt === shape && looksLikeList && isUndescribed(direct)) parts.getAll = direct
  if (parts.getAll) parts.create ??= find(listedAt, 'POST')

  const whole = find(shape, 'PUT', 'PATCH')
  const body = whole && bodySchema(whole)
  if (
    !parts.update &&
    body &&
    (get || parts.getAll) &&
    visibleProperties(api, body).some((property) => property.name === 'id')
  )
    parts.update = whole
  return parts
}

/** An action (`POST /login`) or a single setting (`GET` and `PUT /user`) is no collection. */
function findCollections(api: Api): Collection[] {
  const byShape = Map.groupBy(api.operations, (operation) => shapeOf(segmentsOf(operation)))
  const byParent = Map.groupBy(api.operations, (operation) =>
    shapeOf(segmentsOf(operation).slice(0, -1)),
  )
  const candidates = new Map(
    api.operations
      .map(segmentsOf)
      .map((segments) => (isParameter(segments.at(-1)) ? segments.slice(0, -1) : segments))
      .filter((segments) => segments.length && !isParameter(segments.at(-1)))
      .map((segments) => [shapeOf(segments), segments]),
  )
  const found = [...candidates]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, segments]) => ({ segments, parts: inferParts(api, segments, byShape, byParent) }))
    .filter(
      ({ parts }) => parts.getAll || parts.get || Object.values(parts).filter(Boolean).length > 1,
    )
  const isTwin = ({ parts }: Collection): boolean =>
    !!parts.getAll &&
    !parts.get &&
    !parts.update &&
    !parts.delete &&
    found.some((other) => other.parts !== parts && other.parts.getAll === parts.getAll)
  const collections = found.filter((collection) => !isTwin(collection))

  // A lone list beside an item (`/articles/feed`) is another view of that collection.
  const withItems = new Set(
    collections.filter(({ parts }) => parts.get).map(({ segments }) => shapeOf(segments)),
  )
  return collections.filter(
    ({ segments, parts }) =>
      Object.values(parts).filter(Boolean).length > 1 ||
      parts.get ||
      !withItems.has(shapeOf(segments.slice(0, -1))),
  )
}

/** All parts of a resource share one collection path, so a list is never paired with another resource's writes. */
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
  return [...names].map(([{ parts }, name]) => ({ name, parts }))
}
