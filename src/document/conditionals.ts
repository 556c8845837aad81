import {
  isUnknown,
  possibleProperties,
  resolveSchema,
  type Schemas,
  schemasIn,
} from '../runtime/core/schemas/index.ts'
import { asOptional } from './combine.ts'
import type { Property, Schema } from './model.ts'
import { isRecord, type Node } from './node.ts'
import type { Read } from './schema-collections.ts'

function dependenciesOf(node: Node, keyword: string): [string, Node][] {
  return node.raw(keyword) ? node.get(keyword).entries() : []
}

/** The schemas that hold only in some cases: `then`, `else` and `dependentSchemas`. */
export function readConditional(node: Node, read: Read): Schema[] {
  const dependent = ['dependentSchemas', 'dependencies']
    .flatMap((keyword) => dependenciesOf(node, keyword))
    .filter(([, child]) => isRecord(child.value))
  const outcomes = ['then', 'else'].filter((keyword) => isRecord(node.raw(keyword)))
  if (!dependent.length && !outcomes.length) return []

  // A condition shows that a property exists, but not what it holds when the condition fails.
  const tested = [...node.get('if').get('properties').entries(), ...dependent].map(
    ([name]): Property => ({ name, schema: {}, required: false, implied: true }),
  )
  return [
    ...outcomes.map((keyword) => read(node.get(keyword))),
    ...dependent.map(([, child]) => read(child)),
    { type: 'object', properties: tested },
  ]
}

function addToObject(schema: Schema, added: Property[]): void {
  const own = schema.properties ?? []
  // A bare `type: object` is typed as a record of any key. Adding properties must not end that.
  if (schema.type && !own.length) schema.additional ??= {}
  const [ownNames, addedNames] = [own, added].map((list) => new Set(list.map(({ name }) => name)))
  schema.type = 'object'
  schema.properties = [
    ...own.filter((property) => !addedNames!.has(property.name)),
    ...added.map((property) => ({ ...property, required: ownNames!.has(property.name) })),
  ]
}

function addToComposition(schema: Schema, added: Property[]): void {
  const { ref, allOf, anyOf, discriminator } = schema
  const parts = allOf ?? [ref ? { ref } : { anyOf, discriminator }]
  if (anyOf) delete schema.discriminator
  delete schema.ref
  delete schema.anyOf
  schema.allOf = [...parts, { type: 'object', properties: added }]
}

function settleConditional(schema: Schema, schemas: Schemas): void {
  const variants = schema.conditional!.flatMap((branch) => possibleProperties(branch, schemas))
  delete schema.conditional
  const { type = 'object', enum: values } = resolveSchema(schema, schemas)
  if (type !== 'object' || values) return

  // A branch may refer to the schema that holds this one, so its properties are copied, without
  // their own conditions.
  const added = structuredClone(asOptional(variants, possibleProperties(schema, schemas), schemas))
  for (const inner of schemasIn(added.map((property) => property.schema))) delete inner.conditional
  if (!added.length) return
  if (schema.type || isUnknown(schema)) addToObject(schema, added)
  else addToComposition(schema, added)
}

/** Makes each property that only a condition describes an optional one of its schema. */
export function settleConditionals(outermost: Schema[], schemas: Schemas): void {
  const found = [...schemasIn(outermost)].filter(({ conditional }) => conditional)
  // Inner ones first, since outer ones copy them.
  for (const schema of found.reverse()) settleConditional(schema, schemas)
}
