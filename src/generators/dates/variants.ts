import type { Variant } from '../../runtime/core/dates/rules.ts'
import type { Property, Schema } from '../../spec/model.ts'
import {
  isSentIn,
  propertiesOf,
  resolveSchema,
  type Schemas,
  subtypesOf,
} from '../../spec/shapes.ts'

/** A union's members, with those of the unions inside it. */
export function membersOf(schema: Schema, schemas: Schemas): Schema[] {
  const { anyOf } = subtypesOf(schema, schemas) ?? resolveSchema(schema, schemas)
  return anyOf ? anyOf.flatMap((member) => membersOf(member, schemas)) : [schema]
}

/** Nothing for a member that no value is told by, such as `null`. Any value may be text. */
function kindOf(member: Schema, schemas: Schemas): Variant['kind'] | undefined {
  const { isDate, type, format, allOf, anyOf, enum: values } = resolveSchema(member, schemas)
  if (isDate) return 'date'
  if (values) return 'string'
  if (anyOf) return undefined
  if (allOf) return allOf.map((part) => kindOf(part, schemas)).find(Boolean) ?? 'object'
  if (type === 'string' && format === 'date') return 'day'
  if (type === 'integer') return 'number'
  return type === 'null' || type === 'never' || type === 'binary' ? undefined : (type ?? 'string')
}

function toNames(properties: Property[]): string[] | undefined {
  return properties.length ? properties.map(({ name }) => name) : undefined
}

/** Each member as a `Variant`. What all members have in common tells none apart, and is left out. */
export function describeVariants(
  members: Schema[],
  schemas: Schemas,
  ruleOf: (schema: Schema) => unknown,
): unknown[] {
  const received = (member: Schema): Property[] =>
    propertiesOf(member, schemas).filter((property) => isSentIn('response', property, schemas))
  const objects = members.filter((member) => kindOf(member, schemas) === 'object')
  const byName = Map.groupBy(objects.flatMap(received), ({ name }) => name)
  const valuesOf = ({ schema }: Property): unknown[] | undefined =>
    resolveSchema(schema, schemas).enum
  const isInAll = ({ name }: Property, test: (other: Property) => boolean = () => true): boolean =>
    byName.get(name)!.filter(test).length === objects.length

  function describeObject(properties: Property[]): Partial<Variant> {
    const tags = properties.filter(
      (property) =>
        valuesOf(property) &&
        !isInAll(property, (other) => String(valuesOf(other)) === String(valuesOf(property))),
    )
    const isContestedText = ({ name, schema }: Property): boolean =>
      kindOf(schema, schemas) === 'string' &&
      byName.get(name)!.some((other) => kindOf(other.schema, schemas) === 'date')
    return {
      tags: tags.length
        ? Object.fromEntries(tags.map((tag) => [tag.name, valuesOf(tag)!]))
        : undefined,
      required: toNames(
        properties.filter((each) => each.required && !isInAll(each, ({ required }) => required)),
      ),
      own: toNames(properties.filter((property) => !isInAll(property))),
      texts: toNames(properties.filter(isContestedText)),
    }
  }

  return members.flatMap((member) => {
    const kind = kindOf(member, schemas)
    if (!kind) return []
    const details =
      kind === 'object'
        ? describeObject(received(member))
        : { values: resolveSchema(member, schemas).enum }
    return { kind, rule: ruleOf(member) || undefined, ...details }
  })
}
