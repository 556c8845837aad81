import type { Context } from './context.ts'
import type { Media, Schema } from './model.ts'
import type { Node } from './node.ts'

/** The names that frameworks give to the fields of a server-sent event. */
const EVENT_FIELD = /^(?:data|event|eventType|id|eventId|retry|reconnectionInterval|comment)$/

/** A sequence's `schema` is either its item's, or that of the whole as an array. */
export async function itemOf({ resolver }: Context, media: Node): Promise<Node> {
  if (media.get('itemSchema').exists) return media.get('itemSchema')
  const whole = await resolver.deref(media.get('schema'))
  return whole.texts('type').includes('array') ? whole.get('items') : media.get('schema')
}

/** `data` beside `id` or `event` is a common payload too, so it takes more to mean a whole event. */
function isWholeEvent(schema: Node): boolean {
  const names = schema
    .get('properties')
    .entries()
    .map(([name]) => name)
  const has = (name: string): boolean => names.includes(name)
  if (!has('data') || !names.every((name) => EVENT_FIELD.test(name))) return false
  return has('retry') || has('reconnectionInterval') || (has('eventType') && has('eventId'))
}

/**
 * Reads a stream of server-sent events. OpenAPI 3.2 describes a whole event in `itemSchema`, with
 * JSON `data` under `contentSchema`. Older documents mostly describe only the data, in `schema`.
 */
export async function readEvents(context: Context, type: string, media: Node): Promise<Media> {
  const { resolver, schemas } = context
  const item = await itemOf(context, media)
  const event = await resolver.deref(item)
  if (!media.get('itemSchema').exists && !isWholeEvent(event))
    return { type, schema: schemas.read(item) }
  const variants = await Promise.all(
    [...event.list('oneOf'), ...event.list('anyOf')].map((variant) => resolver.deref(variant)),
  )

  /** A field's schema in each kind of event. */
  const field = (name: string): Node[] => {
    const shared = event.get('properties').get(name)
    if (!variants.length) return [shared]
    return variants
      .map((variant) => variant.get('properties').get(name))
      .map((own) => (own.exists ? own : shared))
  }
  const contentOf = async (node: Node): Promise<Node> => {
    const content = (await resolver.deref(node)).get('contentSchema')
    return content.exists ? content : node
  }
  const union = (nodes: Node[]): Schema =>
    nodes.length > 1 ? { anyOf: nodes.map((node) => schemas.read(node)) } : schemas.read(nodes[0]!)

  const data = await Promise.all(field('data').map(contentOf))
  if (!data.some((node) => node.exists)) return { type, schema: schemas.read(item) }
  const names = field('event')
  return {
    type,
    schema: union(data),
    eventName: names.every((node) => node.exists) ? union(names) : undefined,
  }
}
