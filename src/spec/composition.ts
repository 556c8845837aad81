import type { Schema } from './model.ts'
import { propertiesOf, resolveSchema, type Schemas, walkSchema } from './shapes.ts'

function replace(schema: Schema, next: Schema): void {
  for (const key of Object.keys(schema) as (keyof Schema)[]) Reflect.deleteProperty(schema, key)
  Object.assign(schema, next)
}

/** The references that make up a schema itself, as opposed to those of its properties and items. */
function ingredients(schema: Schema): Schema[] {
  return schema.ref
    ? [schema]
    : [...(schema.allOf ?? []), ...(schema.anyOf ?? [])].flatMap(ingredients)
}

function isMadeOf(name: string, wanted: string, schemas: Schemas): boolean {
  const seen = new Set([name])
  for (const current of seen) {
    for (const { ref } of ingredients(schemas.get(current)!)) {
      if (ref === wanted) return true
      seen.add(ref!)
    }
  }
  return false
}

/**
 * A parent that lists its children in `oneOf`, while they extend it with `allOf`, is defined by itself.
 * The children mean the parent's own properties. Any other circle says nothing, and is cut.
 */
function breakCircles(schemas: Schemas): void {
  const inheritances = [...schemas].flatMap(([name, { allOf = [] }]) =>
    allOf.filter(({ ref }) => {
      const parent = ref ? schemas.get(ref)! : {}
      return (
        (parent.anyOf || parent.allOf?.some((part) => part.anyOf)) && isMadeOf(ref!, name, schemas)
      )
    }),
  )
  for (const part of inheritances) {
    const own = schemas.get(part.ref!)!.allOf?.filter(({ anyOf }) => !anyOf) ?? []
    replace(part, own.length ? { allOf: own } : { type: 'object', properties: [] })
  }
  for (const [name, schema] of schemas) {
    for (const part of ingredients(schema)) {
      if (part.ref && (part.ref === name || isMadeOf(part.ref, name, schemas)))
        replace(part, schema.anyOf?.includes(part) ? { type: 'never' } : {})
    }
  }
}

/** Gives each member of a union its discriminator's value as a literal, which is what lets TypeScript narrow. */
function tagMembers(union: Schema, schemas: Schemas, originalNames: Map<string, string>): void {
  const { property, mapping } = union.discriminator!
  delete union.discriminator
  union.anyOf = union.anyOf!.map((member) => {
    if (!member.ref || resolveSchema(member, schemas).anyOf) return member
    const declared = propertiesOf(member, schemas).find(({ name }) => name === property)
    const { enum: allowed, type } = resolveSchema(declared?.schema ?? {}, schemas)
    const mapped = mapping.filter(([, target]) => target === member.ref).map(([value]) => value)
    const names = mapped.length ? mapped : [originalNames.get(member.ref)!]
    const values =
      allowed?.filter((value) => names.includes(String(value))) ??
      names
        .map((name) =>
          type === 'integer' || type === 'number'
            ? Number(name)
            : type === 'boolean'
              ? name === 'true'
              : name,
        )
        .filter((value) => !Number.isNaN(value))
    const isObject =
      declared ||
      resolveSchema(member, schemas).type === 'object' ||
      resolveSchema(member, schemas).allOf
    if (!isObject || !values.length || (values.length === allowed?.length && declared?.required))
      return member
    const { readOnly, writeOnly } = declared?.schema ?? {}
    return {
      allOf: [
        member,
        {
          type: 'object',
          properties: [
            { name: property, required: true, schema: { enum: values, readOnly, writeOnly } },
          ],
        },
      ],
    }
  })
}

function plainObjects(schema: Schema, schemas: Schemas): Schema[] | undefined {
  const resolved = resolveSchema(schema, schemas)
  if (!resolved.allOf) return resolved.type === 'object' ? [resolved] : undefined
  const parts = resolved.allOf.map((part) => plainObjects(part, schemas))
  return parts.every(Boolean) ? (parts.flat() as Schema[]) : undefined
}

/** An `allOf` of objects is one object. Only outermost schemas are merged, since an inner one could contain itself. */
function flatten(schema: Schema, schemas: Schemas): void {
  const parts = schema.allOf && plainObjects(schema, schemas)
  if (!parts) return
  const additional = parts.findLast((part) => part.additional)?.additional
  schema.properties = propertiesOf(schema, schemas).filter(({ implied }) => !implied || additional)
  schema.type = 'object'
  if (additional) schema.additional = additional
  delete schema.allOf
}

/** `required` may name a property that a sibling part describes, and is then left out wherever that one is. */
function inheritVisibility(schema: Schema, schemas: Schemas): void {
  const implied = schema
    .allOf!.flatMap((part) => part.anyOf ?? part)
    .flatMap((part) => part.properties ?? [])
    .filter((property) => property.implied)
  if (!implied.length) return
  const described = propertiesOf(schema, schemas)
  for (const property of implied) {
    const { readOnly, writeOnly } = resolveSchema(
      described.find(({ name }) => name === property.name)?.schema ?? {},
      schemas,
    )
    Object.assign(property.schema, readOnly && { readOnly }, writeOnly && { writeOnly })
  }
}

/** Settles what only shows once every reference is known. `roots` are the schemas written inside operations. */
export function settleCompositions(
  schemas: Schemas,
  roots: Schema[],
  originalNames: Map<string, string>,
): void {
  breakCircles(schemas)
  const outermost = [...schemas.values(), ...roots]
  for (const schema of outermost) flatten(schema, schemas)
  for (const root of outermost) {
    walkSchema(root, (schema) => {
      if (schema.anyOf && schema.discriminator) tagMembers(schema, schemas, originalNames)
      if (schema.allOf) inheritVisibility(schema, schemas)
      delete schema.discriminator
    })
  }
}
