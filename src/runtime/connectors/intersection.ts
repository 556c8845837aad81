import * as z from 'zod'
import { isPlainObject } from '../core/values.ts'

type Parsed = z.core.ParsePayload
type Issue = z.core.$ZodRawIssue

/** Joins two results of parsing `input`. Where they differ, the one that changed the value wins. */
function merge(input: unknown, left: unknown, right: unknown): unknown {
  if (left === right) return left
  if (Array.isArray(input) && Array.isArray(left) && Array.isArray(right))
    return left.map((item, index) => merge(input[index], item, right[index]))
  if (!isPlainObject(left) || !isPlainObject(right)) return left === input ? right : left
  const merged = { ...left, ...right }
  for (const key of Object.keys(left))
    if (Object.hasOwn(right, key)) merged[key] = merge(Object(input)[key], left[key], right[key])
  return merged
}

function isAboutOwnKeys(
  issue: Issue,
): issue is z.core.$ZodRawIssue<z.core.$ZodIssueUnrecognizedKeys> {
  return issue.code === 'unrecognized_keys' && !issue.path?.length
}

/** A key that one side does not know may be the other's, so it takes both to refuse it. */
function mergeIssues(left: Issue[], right: Issue[]): Issue[] {
  const issues = [...left, ...right].filter((issue) => !isAboutOwnKeys(issue))
  const [ours, theirs] = [left.find(isAboutOwnKeys), right.find(isAboutOwnKeys)]
  const keys = ours?.keys.filter((key) => theirs?.keys.includes(key))
  return keys?.length ? [...issues, { ...ours!, keys }] : issues
}

/**
 * Zod's own intersection throws when one side changes a value that the other lets through, as with
 * a decimal's number or the spaces around a URL. This one differs only in how it parses, so tools
 * that read a schema still know it.
 */
const Intersection = /* @__PURE__ */ z.core.$constructor<z.ZodIntersection>(
  'OpenApiIntersection',
  (schema, definition) => {
    z.ZodIntersection.init(schema, definition)
    schema._zod.parse = (payload, context) => {
      const { value } = payload
      // Generated schemas have no async rules.
      const left = definition.left._zod.run({ value, issues: [] }, context) as Parsed
      const right = definition.right._zod.run({ value, issues: [] }, context) as Parsed
      for (const issue of mergeIssues(left.issues, right.issues)) payload.issues.push(issue)
      payload.value = merge(value, left.value, right.value)
      return payload
    }
  },
)

/** Builds a balanced tree, since a chain of many parts would overflow the stack in Zod. */
export function intersectionOf(parts: z.ZodType[]): z.ZodType {
  if (parts.length === 1) return parts[0]!
  const half = Math.ceil(parts.length / 2)
  const [left, right] = [intersectionOf(parts.slice(0, half)), intersectionOf(parts.slice(half))]
  return new Intersection({ type: 'intersection', left, right })
}
