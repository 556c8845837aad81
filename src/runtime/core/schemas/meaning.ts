import { compilePattern } from '../pattern.ts'
import type { Schema } from '../schema.ts'
import type { Schemas } from './memory.ts'
import { resolveSchema } from './structure.ts'

function isDigits({ type, pattern }: Schema): boolean {
  const matcher = type === 'string' && pattern && compilePattern(pattern)
  return !!matcher && matcher.test('12') && !['a', '1a', 'a1'].some((text) => matcher.test(text))
}

/** Of a union that allows a number or its digits, the number. */
export function numberAmong({ anyOf }: Schema): Schema | undefined {
  if (anyOf?.length !== 2 || !anyOf.some(isDigits)) return undefined
  return anyOf.find(({ type }) => type === 'integer' || type === 'number')
}

/** A schema as inference reads it: resolved, and a number even if it may be written as text. */
export function meaningOf(schema: Schema, schemas: Schemas): Schema {
  const resolved = resolveSchema(schema, schemas)
  const number = numberAmong(resolved)
  return number ? { ...resolved, anyOf: undefined, ...number } : resolved
}
