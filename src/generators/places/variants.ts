import type { Variant } from '../../runtime/core/places.ts'
import {
  fromParts,
  isSentIn,
  propertiesOf,
  type Question,
  resolveSchema,
  type Schemas,
} from '../../runtime/core/schemas/index.ts'
import type { Property, Schema } from '../../document/model.ts'
import type { Mark } from './marks.ts'

/**
 * The kind of value that selects a union's member. `null` and files have none, and a member without
 * a type counts as text.
 */
const kindOf: Question<Variant['kind'] | undefined> = fromParts((member, kindOfPart, schemas) => {
  const {
    isDate,
    isInt64,
    type,
    format,
    allOf,
    anyOf,
    enum: values,
  } = resolveSchema(member, schemas)
  if (isDate) return 'date'
  if (isInt64) return 'int64'
  if (values) return 'string'
  if (anyOf) return undefined
  if (allOf) return allOf.map(kindOfPart).find(Boolean) ?? 'object'
  if (type === 'string' && format === 'date') return 'day'
  if (type === 'integer') return 'number'
  return type === 'null' || type === 'never' || type === 'binary' ? undefined : (type ?? 'string')
})

function toNames(properties: Property[]): string[] | undefined {
  return properties.length ? properties.map(({ name }) => name) : undefined
}

/** Each member as a `Variant`. What all members have in common tells none apart, and is left out. */
export function describeVariants(
  members: Schema[],
  schemas: Schemas,
  { flag, direction }: Mark,
  ruleOf: (schema: Schema) => unknown,
): unknown[] {
  const received = (member: Schema): Property[] =>
    propertiesOf(member, schemas).filter((property) => isSentIn(direction, property, schemas))
  // In a reply an int64 is a number, and so never taken for text.
  const contested = flag === 'isDate' ? 'date' : direction === 'request' && 'int64'
  const objects = members.filter((member) => kindOf(member, schemas) === 'object')
  const byName = Map.groupBy(objects.flatMap(received), ({ name }) => name)
  const valuesOf = ({ schema }: Property): unknown[] | undefined =>
    resolveSchema(schema, schemas).enum
  // What holds for a name is worked out once, and not for each member that has it.
  const facts = new Map(
    [...byName].map(([name, all]) => {
      const isInAll = all.length === objects.length
      const lists = new Set([...new Set(all.map(valuesOf))].map(String))
      const fact = {
        isInAll,
        isAlwaysRequired: isInAll && all.every(({ required }) => required),
        hasSameValues: isInAll && lists.size === 1,
        mayBeMarked: all.some(({ schema }) => kindOf(schema, schemas) === contested),
      }
      return [name, fact]
    }),
  )

  function describeObject(properties: Property[]): Partial<Variant> {
    const tags = properties.filter((each) => valuesOf(each) && !facts.get(each.name)!.hasSameValues)
    const isContestedText = ({ name, schema }: Property): boolean =>
      kindOf(schema, schemas) === 'string' && facts.get(name)!.mayBeMarked
    return {
      tags: tags.length
        ? Object.fromEntries(tags.map((tag) => [tag.name, valuesOf(tag)!]))
        : undefined,
      required: toNames(
        properties.filter((each) => each.required && !facts.get(each.name)!.isAlwaysRequired),
      ),
      own: toNames(properties.filter(({ name }) => !facts.get(name)!.isInAll)),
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
