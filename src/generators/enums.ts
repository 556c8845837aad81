import { enumsOf, hasChildren } from '../runtime/core/schemas/index.ts'
import type { Api, Schema } from '../document/model.ts'
import { claimName, settleNames, toPascal } from '../document/names.ts'
import { type Files, joinLines, literal, propertyKey } from './code.ts'

interface Enum {
  wanted: string
  /** The schemas that list its values. */
  parts: Schema[]
}

/** An object would list such keys first and in ascending order, whatever the document's. */
const INDEX = /^\d+$/

/** The enums that are written inside a schema, each named by the properties that lead to it. */
function findInline(schema: Schema, wanted: string): Enum[] {
  const { allOf = [], anyOf = [], properties = [], items, additional } = schema
  const unnamed = [...allOf, ...anyOf, items, additional].filter((child) => !!child)
  const found = [
    ...unnamed.flatMap((child) => findInline(child, wanted)),
    ...properties
      // Most properties hold none, and naming each would be the main cost on a large document.
      .filter(({ schema }) => schema.enum || hasChildren(schema))
      .flatMap(({ name, schema }) => findInline(schema, wanted + (toPascal(name) || 'Value'))),
  ]
  return schema.enum ? [{ wanted, parts: [schema] }, ...found] : found
}

/** The members of a union may each give one property other values. */
function mergeEqualNames(enums: Enum[]): Enum[] {
  return [...Map.groupBy(enums, ({ wanted }) => wanted)].map(([wanted, group]) => ({
    wanted,
    parts: group.flatMap(({ parts }) => parts),
  }))
}

/** Named enums come first, and so keep their names. */
function findEnums({ schemas }: Api): Enum[] {
  const named: Enum[] = []
  const inline: Enum[] = []
  for (const [name, schema] of schemas) {
    const parts = enumsOf(schema, schemas)
    if (parts?.length) named.push({ wanted: name, parts })
    else for (const found of mergeEqualNames(findInline(schema, name))) inline.push(found)
  }
  return [...named, ...inline]
}

function entriesOf({ parts }: Enum): [key: string, value: unknown][] {
  const given = new Map(parts.flatMap(({ enumNames = [] }) => enumNames))
  const taken = new Set<string>()
  return [...new Set(parts.flatMap((part) => part.enum))].map((value) => {
    const key = given.get(value) ?? String(value)
    return [claimName(INDEX.test(key) ? `_${key}` : key, taken), value]
  })
}

function declare(name: string, entries: [string, unknown][]): string[] {
  const fields = entries.map(([key, value]) => `readonly ${propertyKey(key)}: ${literal(value)}`)
  return [
    `export declare const ${name}: { ${fields.join(', ')} }`,
    `export type ${name} = (typeof ${name})[keyof typeof ${name}]`,
  ]
}

/** `#openapi/enums`: plain literals, which a bundler drops when nothing imports them. */
export function generateEnums(api: Api): Files {
  const names = settleNames(findEnums(api), ({ wanted }) => wanted)
  const enums = [...names].map(([found, name]) => ({ name, entries: entriesOf(found) }))
  const orEmpty = (lines: string[]): string => joinLines(lines.length ? lines : 'export {}')
  return {
    'enums.js': orEmpty(
      enums.map(
        ({ name, entries }) => `export const ${name} = ${literal(Object.fromEntries(entries))}`,
      ),
    ),
    'enums.d.ts': orEmpty(enums.flatMap(({ name, entries }) => declare(name, entries))),
  }
}
