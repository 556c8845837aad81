import { readAt, withAt } from '../dotted.ts'
import type { Exchange } from '../exchange.ts'
import type { Role } from '../plan.ts'
import { type Choice, fitTo, madeUpData } from '../reply/data.ts'
import type { Outcome } from '../reply/respond.ts'
import { type Collection, type Entry, idOf } from './collection.ts'
import { filterRows } from './filters.ts'
import { cutPage, describePage } from './paging.ts'
import { createRow, findRow, updateRow } from './rows.ts'

function list(exchange: Exchange, role: Role, collection: Collection, choice: Choice): Outcome {
  const { params, url, body, request } = exchange
  const all = collection.present.map(({ row }) => row)
  const rows = filterRows(all, role, params.query)
  const read = (name: string): unknown =>
    url.searchParams.get(name) ??
    readAt(body?.value, name) ??
    (/^[\w-]+$/.test(name) ? request.headers.get(name) : null)
  const page = cutPage(rows, role.paging!, url, read, role.idKey)
  const madeUp = role.replyKey ? madeUpData(exchange, choice) : undefined
  const { envelope, headers } = describePage(page, role.paging!, madeUp)
  const isOnlyPage = page.rows.length === rows.length
  if (isOnlyPage && !choice.response.headers.some(([name]) => name === 'link')) headers.link = null
  return { data: fitTo(exchange, choice, withAt(envelope, role.replyKey, page.rows)), headers }
}

/** A reply may be the row, an envelope around it, its id, or something else altogether. */
function show(exchange: Exchange, role: Role, entry: Entry, choice: Choice): unknown {
  const { type } = exchange.maker.shapeOf(choice.media ? [choice.media.schema] : [])
  const id = role.idKey ? entry.row[role.idKey] : entry.serial
  if (type === 'integer' || type === 'string') return fitTo(exchange, choice, id)
  if (!role.replyKey) return fitTo(exchange, choice, entry.row)
  return fitTo(exchange, choice, withAt(madeUpData(exchange, choice), role.replyKey, entry.row))
}

/** Does what an operation's role says to a visitor's rows. */
export function act(
  exchange: Exchange,
  collection: Collection,
  choice: Choice,
  invents: boolean,
): Outcome {
  const role = exchange.operation.role!
  if (role.action === 'list') return list(exchange, role, collection, choice)
  if (role.action === 'create') {
    const created = createRow(exchange, role, collection)
    const id = encodeURIComponent(idOf(created, role.idKey))
    const location = `${exchange.url.pathname.replace(/\/$/, '')}/${id}`
    return { data: show(exchange, role, created, choice), headers: { location } }
  }

  let entry = findRow(exchange, role, collection, invents)
  if (role.action === 'update') entry = updateRow(exchange, role, collection, entry)
  if (role.action === 'delete') collection.save({ ...entry, isDeleted: true })
  return { data: show(exchange, role, entry, choice) }
}
