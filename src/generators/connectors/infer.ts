import pluralize from 'pluralize'
import type { ConnectorPart } from '../../options.ts'
import { type Api, compareText, type Operation } from '../../spec/model.ts'
import { settleNames, toPascal } from '../../spec/names.ts'
import { bodySchema, findList, findWrapper, responseSchema, squash, visibleProperties } from './rows.ts'

export type Parts = Partial<Record<ConnectorPart, Operation>>

export interface Resource {
  /** In PascalCase, as in `usePetsConnector`. */
  name: string
  parts: Parts
  idKey?: string
}

interface Collection {
  segments: string[]
  parts: Parts
}

const isParameter = (segment = ''): boolean => segment.includes('{')
const isPrefix = (segment: string): boolean => /^(?:apis?|rest|v\d[\w.]*)$/i.test(segment)

export function segmentsOf({ path }: Operation): string[] {
  return path.replace(/[?#].*/, '').replace(/\.(?:json|\{format\})$/, '').split('/').filter(Boolean)
}

function shapeOf(segments: string[]): string {
  return segments.map(segment => /^\{[^}]+\}$/.test(segment) ? '{}' : segment).join('/')
}

function plural(name: string): string {
  return toPascal(name).replace(/[A-Z][a-z]+$/, pluralize.plural)
}

/** Whether two schemas can be the same thing: a list's rows often have fewer properties than the item. */
function describesSame(api: Api, list: Operation, get: Operation | undefined, collection: string): boolean {
  const row = findList(api, responseSchema(list), collection)?.row
  if (!row) return false
  const item = get && responseSchema(get)
  const [inRow, inItem] = [row, item && (findWrapper(api, item, row)?.schema ?? item)].map(schema => schema ? visibleProperties(api, schema).map(({ name }) => name) : [])
  return inRow!.filter(name => inItem!.includes(name)).length * 2 >= Math.min(inRow!.length, inItem!.length)
}

function inferParts(api: Api, segments: string[], byShape: Map<string, Operation[]>, byParent: Map<string, Operation[]>): Parts {
  const shape = shapeOf(segments)
  const name = segments.at(-1)!
  const find = (at: string, ...methods: string[]): Operation | undefined => methods
    .flatMap(method => (byShape.get(at) ?? []).filter(operation => operation.method === method))
    .sort((a, b) => Number(a.deprecated) - Number(b.deprecated))[0]

  const get = find(`${shape}/{}`, 'GET')
  const parts: Parts = { get, create: find(shape, 'POST'), update: find(`${shape}/{}`, 'PUT', 'PATCH'), delete: find(`${shape}/{}`, 'DELETE') }

  // Without a GET of the collection, a finder beside the item (`/pet/findByStatus`) lists the same rows.
  const finders = (byParent.get(shape) ?? [])
    .filter(operation => operation.method === 'GET' && /^(?:find|list|search|all)/i.test(segmentsOf(operation).at(-1)!))
    .sort((a, b) => Number(a.deprecated) - Number(b.deprecated) || compareText(a.path, b.path))
  const direct = find(shape, 'GET')
  parts.getAll = (direct ? [direct] : get ? finders : []).find(list => describesSame(api, list, get, name))

  const whole = find(shape, 'PUT', 'PATCH')
  const body = whole && bodySchema(whole)
  if (!parts.update && body && (get || parts.getAll) && visibleProperties(api, body).some(property => property.name === 'id')) parts.update = whole
  return parts
}

/** An action (`POST /login`) or a single setting (`GET` and `PUT /user`) is no collection. */
function findCollections(api: Api): Collection[] {
  const byShape = Map.groupBy(api.operations, operation => shapeOf(segmentsOf(operation)))
  const byParent = Map.groupBy(api.operations, operation => shapeOf(segmentsOf(operation).slice(0, -1)))
  const candidates = new Map(api.operations.map(segmentsOf)
    .map(segments => isParameter(segments.at(-1)) ? segments.slice(0, -1) : segments)
    .filter(segments => segments.length && !isParameter(segments.at(-1)))
    .map(segments => [shapeOf(segments), segments]))
  const collections = [...candidates].sort(([a], [b]) => compareText(a, b))
    .map(([, segments]) => ({ segments, parts: inferParts(api, segments, byShape, byParent) }))
    .filter(({ parts }) => parts.getAll || parts.get || Object.values(parts).filter(Boolean).length > 1)

  // A lone list beside an item (`/articles/feed`) is another view of that collection.
  const withItems = new Set(collections.filter(({ parts }) => parts.get).map(({ segments }) => shapeOf(segments)))
  return collections.filter(({ segments, parts }) => Object.values(parts).filter(Boolean).length > 1 || parts.get || !withItems.has(shapeOf(segments.slice(0, -1))))
}

function groupOf({ segments, parts }: Collection): string {
  const tag = [parts.getAll, parts.get, parts.create, parts.update, parts.delete].map(operation => operation?.tags[0]).find(tag => tag && toPascal(tag))
  return toPascal(tag ?? segments.find(segment => !isParameter(segment) && !isPrefix(segment)) ?? segments.at(-1)!).replace(/(?<=.)Controller$/, '')
}

/** The group's own collection takes its name. Others add theirs, and what leads to it where that is still not enough. */
function nameGroup(group: string, members: Collection[]): [Collection, string][] {
  const words = ({ segments }: Collection): string[] => segments.filter(segment => !isParameter(segment) && !isPrefix(segment))
  const matchesGroup = (word = ''): boolean => squash(plural(word)) === squash(plural(group))
  const own = members.length === 1 ? members[0] : members.filter(member => matchesGroup(words(member).at(-1))).sort((a, b) => a.segments.length - b.segments.length)[0]
  const nameOf = (member: Collection, count: number): string => {
    const tail = plural(words(member).slice(-count).filter((word, index, all) => index === all.length - 1 || !matchesGroup(word)).join(' '))
    const stem = group.replace(/[A-Z][a-z]+$/, pluralize.singular)
    return squash(tail).includes(squash(stem)) ? tail : stem + tail
  }
  return members.map((member) => {
    if (member === own) return [member, plural(group)]
    const count = [1, 2, 3].find(count => nameOf(member, count) !== plural(group) && members.every(other => other === member || nameOf(other, count) !== nameOf(member, count)))
    return [member, nameOf(member, count ?? 4)]
  })
}

/** All five parts of a resource share one collection path, so a list is never paired with another resource's writes. */
export function inferResources(api: Api): Resource[] {
  const wanted = new Map([...Map.groupBy(findCollections(api), groupOf)].flatMap(([group, members]) => nameGroup(group, members)))
  const ordered = [...wanted.keys()].sort((a, b) => a.segments.length - b.segments.length)
  return [...settleNames(ordered, collection => wanted.get(collection)!)].map(([{ parts }, name]) => ({ name, parts }))
}
