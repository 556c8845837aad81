import type { Context } from './context.ts'
import type { Media, Schema } from './model.ts'
import type { Node } from './node.ts'

/**
 * Reads a stream of server-sent events. OpenAPI 3.2 describes a whole event in `itemSchema`, with
 * JSON `data` under `contentSchema`. Older documents describe only the data, in `schema`.
 */
export async function readEvents(
  { resolver, schemas }: Context,
  type: string,
  media: Node,
): Promise<Media> {
  const itemSchema = media.get('itemSchema')
  if (!itemSchema.exists) return { type, schema: schemas.read(media.get('schema')) }
  const event = await resolver.deref(itemSchema)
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
  if (!data.some((node) => node.exists)) return { type, schema: schemas.read(itemSchema) }
  const names = field('event')
  return {
    type,
    schema: union(data),
    eventName: names.every((node) => node.exists) ? union(names) : undefined,
  }
}
