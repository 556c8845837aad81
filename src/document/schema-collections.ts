import { toUnion } from './combine.ts'
import type { Property, Schema } from './model.ts'
import type { Node } from './node.ts'
import { readBounds } from './schema-values.ts'

export type Read = (child: Node) => Schema

/** The first of several keywords that the node has. */
function firstOf(node: Node, ...keywords: string[]): Node {
  return node.get(keywords.find((keyword) => node.raw(keyword) != null) ?? keywords[0]!)
}

/** A tuple ends with its last position, unless the document says that more may follow. */
function readTuple(node: Node, positions: Node[], read: Read): Schema {
  const { minItems = 0, maxItems = Infinity } = readBounds(node, 'array')
  const restKeyword = Array.isArray(node.raw('items')) ? 'additionalItems' : 'items'
  const rest = firstOf(node, restKeyword, 'unevaluatedItems')
  const goesOn = rest.exists ? rest.value !== false : minItems > positions.length
  const prefixItems = positions.slice(0, maxItems).map(read)
  return goesOn && maxItems > positions.length
    ? { prefixItems, items: read(rest) }
    : { prefixItems }
}

export function readArray(node: Node, read: Read): Schema {
  // Older drafts write a tuple as a list under `items`.
  const positions = [...node.list('prefixItems'), ...node.list('items')]
  // What `contains` matches counts as evaluated, so `unevaluatedItems` is not about every item.
  const items = node.raw('contains')
    ? node.get('items')
    : firstOf(node, 'items', 'unevaluatedItems')
  const contents = positions.length ? readTuple(node, positions, read) : { items: read(items) }
  const schema: Schema = { type: 'array', ...contents }
  if (node.flag('uniqueItems')) schema.uniqueItems = true
  return { ...schema, ...readBounds(node, 'array') }
}

function readProperties(node: Node, read: Read): Property[] {
  const required = new Set(node.texts('required'))
  const properties: Property[] = node
    .get('properties')
    .entries()
    .map(([name, child]) => ({
      name,
      schema: read(child),
      required: required.delete(name) || child.raw('required') === true,
    }))
  for (const name of required) properties.push({ name, schema: {}, required: true, implied: true })
  return properties
}

export function readObject(node: Node, read: Read): Schema {
  const schema: Schema = { type: 'object', properties: readProperties(node, read) }
  const patterns = node
    .get('patternProperties')
    .entries()
    .map(([pattern, child]) => ({ pattern, schema: read(child) }))
  const extra = firstOf(node, 'additionalProperties', 'unevaluatedProperties')
  const others = patterns.map(({ schema }) => schema)
  if (extra.value) others.push(read(extra))

  if (others.length) schema.additional = toUnion(others)
  else if (extra.value === false) schema.additional = false
  // A required key of a map has the map's value.
  for (const property of schema.properties!) {
    if (property.implied && schema.additional) property.schema = { ...schema.additional }
  }
  if (patterns.length) schema.patterns = patterns
  if (node.raw('propertyNames')) schema.keys = read(node.get('propertyNames'))
  return { ...schema, ...readBounds(node, 'object') }
}
