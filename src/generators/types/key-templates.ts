import { hasOnlyOnePattern, type Schemas } from '../../runtime/core/schemas/index.ts'
import type { Schema } from '../../document/model.ts'

/** A pattern that is a fixed start, as `^x-` and `^x-.*$` are. */
const PREFIX = /^\^((?:[\w@:/ -]|\\[-./$])+)(?:\.[*+]\$?)?$/

/**
 * The `patternProperties` that TypeScript can tell by their keys, as template literal types. The
 * others only widen the object's index signature.
 */
export function keyTemplates(
  object: Schema,
  schemas: Schemas,
): { template: string; schema: Schema }[] {
  const { patterns = [], properties = [] } = object
  if (!properties.length && hasOnlyOnePattern(object, schemas)) return []
  const prefixed = patterns.flatMap(({ pattern, schema }) => {
    const prefix = PREFIX.exec(pattern)?.[1]?.replaceAll('\\', '')
    return prefix ? { prefix, schema } : []
  })
  // TypeScript refuses a property or a longer prefix whose type differs from the signature's.
  const isAlone = (own: (typeof prefixed)[number]): boolean =>
    !properties.some(({ name }) => name.startsWith(own.prefix)) &&
    !prefixed.some((other) => other !== own && other.prefix.startsWith(own.prefix))
  return prefixed
    .filter(isAlone)
    .map(({ prefix, schema }) => ({ template: `\`${prefix}\${string}\``, schema }))
}
