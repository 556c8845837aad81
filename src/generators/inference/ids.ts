import { placeholdersIn } from '../../runtime/core/operation.ts'
import pluralize from 'pluralize'
import { splitByCase } from 'scule'
import { meaningOf, visibleProperties } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Property, Schema } from '../../document/model.ts'
import type { Resource } from './collections.ts'
import { holdsPath, isParameter, pathParameter, routeSegmentsOf } from './paths.ts'
import { findWrapper, isBareRow, type List, listOf, payloadSchema, propertyNames } from './rows.ts'
import { ADDRESSING_IDS, ID_ENDINGS, IDS, LOGINS, PUBLIC_IDS, squash } from './words.ts'

/** Which property of a row holds the id. */
export interface IdChoice {
  key?: string
  reason: string
  /** Other properties that fit as well, when no rule settles it. */
  rivals?: string[]
}

/** The path parameter that names the item: the last one that the collection does not have too. */
export function idParameter(
  api: Api,
  operation: Operation,
  { parts }: Resource,
): string | undefined {
  const own = placeholdersIn(operation.path)
  // Some paths end with `.{format}`.
  const last = own.findLast((name) => name !== 'format')
  const collection = parts.getAll ?? parts.create
  if (!last || !collection || own.length > placeholdersIn(collection.path).length) return last
  const isWholePath = holdsPath(api, operation, last)
  return isWholePath && isParameter(routeSegmentsOf(api, operation).at(-1)) ? last : undefined
}

export interface Shapes {
  list?: List
  item?: Schema
  itemWrapper?: Property
  /** A row of the list, or else the item. */
  row?: Schema
}

export function shapesOf(api: Api, { parts: { getAll, get } }: Resource): Shapes {
  const list = getAll && listOf(api, getAll)
  const item = get && payloadSchema(api, get)
  const itemWrapper = findWrapper(api, item, list?.row)
  return { list, item, itemWrapper, row: list?.row ?? itemWrapper?.schema ?? item }
}

/** The `envelope` option, unless this resource answers with its rows as they are. */
export function envelopeFor(api: Api, { parts }: Resource): string | undefined {
  return Object.values(parts).some((part) => part && isBareRow(api, part))
    ? undefined
    : api.envelope
}

/** The name as written wins over its other spellings. `@id` is an address, and never a segment. */
function findNamed(properties: Property[], name = ''): Property | undefined {
  const spelled = properties.filter(
    (each) => each.name[0] !== '@' && squash(each.name) === squash(name),
  )
  return spelled.find((each) => each.name === name) ?? spelled[0]
}

/** What the operation's path calls one of its rows: `pet` for `/pets/{id}`. */
function nounOf(api: Api, operation: Operation | undefined): string {
  const word = operation && routeSegmentsOf(api, operation).findLast((each) => !isParameter(each))
  return squash(pluralize.singular(word ?? ''))
}

/** The row's property that a parameter names: `slug` for `{slug}`, `id` for `{petId}`. */
function chooseByName(api: Api, properties: Property[], parameter: string, noun: string): IdChoice {
  // Documents write `{book.name}` for a field of the body, and `{name_1}` to tell paths apart.
  const name = findNamed(properties, parameter) ? parameter : parameter.replace(/^.*\.|_\d+$/g, '')
  const ending = ID_ENDINGS.find((word) => squash(name).endsWith(word)) ?? ''
  const isGeneric = IDS.includes(ending)
  if (!properties.length)
    return { key: isGeneric ? 'id' : name, reason: 'the row is not described' }

  const exact = findNamed(properties, name)
  if (exact)
    return { key: exact.name, reason: `it has the name of the path parameter {${parameter}}` }

  // `{issue_iid}` ends with the letters of `id`, and names another property.
  const lastWord = squash(splitByCase(name).at(-1) ?? '')
  const longer = ending && lastWord !== ending && findNamed(properties, lastWord)
  if (longer) return { key: longer.name, reason: `{${parameter}} ends with its name` }

  const owner = squash(name).slice(0, -ending.length)
  const logins = owner === 'user' && !isGeneric ? LOGINS : []
  const candidates = [
    ending,
    ...(isGeneric ? IDS : logins),
    noun.endsWith(owner) ? noun + ending : '',
  ]
  const key = ending && candidates.map((word) => word && findNamed(properties, word)).find(Boolean)
  // `/postcodes/{postcode}` only happens to end in `code`, and does not mean a row's `code`.
  if (!key || (!isGeneric && name === noun))
    return { reason: `no property is named like {${parameter}}` }

  const idInOwner = ({ name, schema }: Property): string[] => {
    if (noun.endsWith(owner) || squash(name) !== owner) return []
    if (propertyNames(api, schema).includes(key.name)) return [`${name}.${key.name}`]
    const { type } = meaningOf(schema, api.schemas)
    return type === meaningOf(key.schema, api.schemas).type ? [name] : []
  }
  const rivals = [
    // A member's `{user_id}` may be the id of the row's `user`, and not the row's own.
    ...properties.flatMap(idInOwner),
    // `{promotion_code}` below `/promotion_codes` may stand for the row's id as well as its code.
    ...[...(squash(name) === noun ? IDS : []), ...logins].flatMap(
      (word) => findNamed(properties, word)?.name ?? [],
    ),
  ]
  return {
    key: key.name,
    reason: `{${parameter}} ends like it`,
    rivals: rivals.filter((each) => each !== key.name),
  }
}

/** A path that takes text, for a row whose id is a number, may mean another id of that row. */
function weighTypes(api: Api, choice: IdChoice, properties: Property[], inPath: Schema): IdChoice {
  const meaning = ({ schema }: Property): Schema => meaningOf(schema, api.schemas)
  const chosen = properties.find(({ name }) => name === choice.key)
  if (!chosen || !IDS.includes(squash(chosen.name))) return choice
  if (meaning(chosen).type === 'string') return choice

  const words = inPath.type === 'string' ? PUBLIC_IDS : ADDRESSING_IDS
  const texts = words
    .flatMap((word) => findNamed(properties, word) ?? [])
    .filter((property) => meaning(property).type === 'string')
  const [alike, ...others] = texts.filter(
    (each) => inPath.format && meaning(each).format === inPath.format,
  )
  if (alike && !others.length)
    return { key: alike.name, reason: `it has the path's format, ${inPath.format}` }
  if (inPath.format === 'uuid' && meaning(chosen).type === 'integer' && !texts.length)
    return { reason: `the path takes a UUID, and "${chosen.name}" is a number` }
  return { ...choice, rivals: [...(choice.rivals ?? []), ...texts.map(({ name }) => name)] }
}

/** The property of a row that holds the id for an operation's path, or else its `id`. */
export function chooseId(api: Api, resource: Resource, operation?: Operation): IdChoice {
  if (resource.idKey) return { key: resource.idKey, reason: 'idKey names it' }
  const { row } = shapesOf(api, resource)
  const properties = row ? visibleProperties(row, api.schemas) : []
  const parameter = operation && idParameter(api, operation, resource)
  if (!parameter) {
    const { key } = chooseByName(api, properties, 'id', '')
    return { key, reason: key ? 'it is the usual name' : 'no property has a usual name' }
  }
  const choice = chooseByName(api, properties, parameter, nounOf(api, operation))
  const inPath = meaningOf(pathParameter(operation, parameter)?.schema ?? {}, api.schemas)
  return weighTypes(api, choice, properties, inPath)
}

export function chooseRowId(api: Api, resource: Resource): IdChoice {
  const { get, update, delete: remove } = resource.parts
  const forPath = chooseId(api, resource, get ?? update ?? remove)
  const usual = forPath.key ? forPath : chooseId(api, resource)
  if (usual === forPath || !usual.key) return forPath
  return { key: usual.key, reason: `that only tells rows apart, since ${forPath.reason}` }
}
