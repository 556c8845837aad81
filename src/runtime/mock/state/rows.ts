import { isPlainObject, mapValues, type Values } from '../../core/values.ts'
import { membersOf, stated } from '../../core/schemas/index.ts'
import { readAt } from '../dotted.ts'
import type { Exchange } from '../exchange.ts'
import type { Role } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import { imageUrl } from '../values/images.ts'
import type { Maker } from '../values/maker.ts'
import { toSnake } from '../values/spot.ts'
import { type Collection, type Entry, idOf } from './collection.ts'
import { applyJsonPatch, mergePatch } from './patches.ts'
import { makeIds, makeRow, numberedId } from './seeds.ts'

const CREATED = /^(?:date_)?(?:created|inserted)(?:_at|_on|_date)?$/
const UPDATED = /^(?:date_|last_)?(?:updated|modified)(?:_at|_on|_date)?$/

/** Files are not kept. A picture stands in, since a row usually shows an upload by its URL. */
function withoutFiles(maker: Maker, value: unknown): unknown {
  if (value instanceof Blob) return imageUrl(maker.faker)
  if (Array.isArray(value)) return value.map((item) => withoutFiles(maker, item))
  return isPlainObject(value) ? mapValues(value, (item) => withoutFiles(maker, item)) : value
}

function pickWhere(row: Values, keep: (key: string) => boolean): Values {
  return Object.fromEntries(Object.entries(row).filter(([key]) => keep(key)))
}

/** What the request says of the row, without what only the server may set. */
function sentRow({ maker, body }: Exchange, { bodyKey, writable }: Role): Values {
  const sent = withoutFiles(maker, readAt(body?.value, bodyKey))
  return isPlainObject(sent) ? pickWhere(sent, (key) => !writable || writable.includes(key)) : {}
}

/** The present time, for each of a row's timestamps that `names` fits. */
function stamps(row: Values, ...names: RegExp[]): Values {
  const isStamp = (key: string): boolean =>
    names.some((name) => name.test(toSnake(key))) && /^\d{4}-.+T/.test(String(row[key]))
  return mapValues(pickWhere(row, isStamp), () => new Date().toISOString())
}

/** The row without the optional properties that the request could have set, and did not. */
function withoutUnsent(row: Values, { writable = [] }: Role, { scope }: Collection): Values {
  const { required, ids } = scope.resource
  const stays = (key: string): boolean =>
    required.includes(key) || Object.hasOwn(scope.parents, key) || ids.some(([id]) => id === key)
  return pickWhere(row, (key) => stays(key) || !writable.includes(key))
}

/** A list that the request could have filled, and did not, starts empty. */
function emptyLists(row: Values, { writable = [] }: Role): Values {
  const lists = pickWhere(row, (key) => writable.includes(key) && Array.isArray(row[key]))
  return mapValues(lists, () => [])
}

function defaultsOf(maker: Maker, { scope }: Collection): Values {
  const members = scope.resource.shapes.flatMap((shape) => [...membersOf(maker.shapeOf([shape]))])
  const defaults = members.map(([key, { schemas }]) => [
    key,
    stated(maker.shapeOf(schemas), 'default')[0],
  ])
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined))
}

export function createRow(exchange: Exchange, role: Role, collection: Collection): Entry {
  const { maker, operation } = exchange
  const { scope, nextSerial } = collection
  const sent = sentRow(exchange, role)
  const taken = new Set(
    scope.resource.ids.flatMap(([key]) =>
      collection.entries.map((entry) => `${key} ${idOf(entry, key)}`),
    ),
  )
  const ids = makeIds(maker, scope, nextSerial, (key, id) => taken.has(`${key} ${id}`))

  let serial = nextSerial
  for (const [key] of scope.resource.ids) {
    if (!sent[key]) continue
    const holder = collection.find(key, sent[key])
    const isTaken = holder && !holder.isDeleted
    if (isTaken && operation.responses.some(({ status }) => status === '409'))
      throw new MockRefusal(409, `There is a row with this ${key} already.`)
    // If the sent id is taken, a number is swapped for a new one. A name is kept, and its old row
    // is replaced.
    if (isTaken && typeof sent[key] === 'number') continue
    if (isTaken && key === role.idKey) serial = holder.serial
    ids[key] = sent[key]
  }

  const made = withoutUnsent(makeRow(maker, scope, nextSerial, ids), role, collection)
  const row = {
    ...made,
    ...emptyLists(made, role),
    ...defaultsOf(maker, collection),
    ...stamps(made, CREATED, UPDATED),
    ...sent,
    ...ids,
  }
  collection.save({ serial, row })
  return { serial, row }
}

function notFound({ scope, present }: Collection, { idKey, idParam }: Role): MockRefusal {
  const some = present.slice(0, 3).map((entry) => idOf(entry, idKey))
  const hint = some.length
    ? ` It has ${some.join(', ')}${present.length > 3 ? ' and more' : ''}.`
    : ''
  // The document's shape for a 404 may have no room for the message.
  const headers = some.length ? { 'x-mock-id': encodeURIComponent(some[0]!) } : undefined
  const message = `${scope.resource.name} has no row with this ${idParam ?? idKey}.${hint}`
  return new MockRefusal(404, message, { headers })
}

/** With `invents`, an id that never existed gets a row, which is stored only if it is changed. */
export function findRow(
  exchange: Exchange,
  role: Role,
  collection: Collection,
  invents: boolean,
): Entry {
  const { maker, params, body } = exchange
  const { idParam, idKey, bodyKey } = role
  const id = idParam ? params.path[idParam] : readAt(readAt(body?.value, bodyKey), idKey ?? 'id')
  const found = collection.find(idKey, id)
  if (found && !found.isDeleted) return found

  const { scope, nextSerial } = collection
  const schemas = scope.resource.ids.find(([key]) => key === idKey)?.[1]
  const isGuessable = schemas
    ? numberedId(maker, idKey!, schemas, 1) !== undefined
    : typeof id === 'number'
  const isAnyIdGood = invents || (scope.resource.isUnlisted && !isGuessable)
  if (found || id === undefined || !isAnyIdGood) throw notFound(collection, role)
  const known = idKey ? { [idKey]: id } : {}
  return {
    serial: nextSerial,
    row: makeRow(maker, { ...scope, key: `${scope.key} ${id}` }, 0, known),
  }
}

export function updateRow(
  exchange: Exchange,
  role: Role,
  collection: Collection,
  old: Entry,
): Entry {
  const value = exchange.body?.value
  const sent = sentRow(exchange, role)
  const touched = { ...old.row, ...stamps(old.row, UPDATED) }
  let row: Values
  if (Array.isArray(value)) row = applyJsonPatch(touched, value)
  else if (role.replaces) row = { ...withoutUnsent(touched, role, collection), ...sent }
  else row = mergePatch(touched, sent)

  // An id that is text may change, unless another row has it. A numeric id never does.
  for (const [key] of collection.scope.resource.ids) {
    const holder = collection.find(key, row[key])
    const isFree = !holder || holder.isDeleted || holder.serial === old.serial
    if (!row[key] || !isFree || typeof old.row[key] === 'number') row[key] = old.row[key]
  }
  collection.save({ serial: old.serial, row })
  return { serial: old.serial, row }
}
