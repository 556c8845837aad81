import type { core } from 'zod'
import { readField } from '../core/fields.ts'
import { isBlank } from './blanks.ts'
import type { Problem } from './server-errors.ts'
import type { FormMessages, MessagesOption } from './types.ts'

const count = (limit: number, noun: string): string => `${limit} ${noun}${limit === 1 ? '' : 's'}`

const MESSAGES: FormMessages = {
  required: 'Required',
  empty: 'Cannot be empty',
  invalid: 'Enter a valid value',
  number: 'Enter a number',
  integer: 'Enter a whole number',
  email: 'Enter an email address',
  url: 'Enter a web address, such as https://example.com',
  date: 'Enter a valid date',
  pattern: 'Enter it in the expected format',
  choice: 'Choose one of the options',
  file: 'Choose a file',
  unique: 'Enter each item only once',
  minLength: (limit) => `Enter at least ${count(limit, 'character')}`,
  maxLength: (limit) => `Enter at most ${count(limit, 'character')}`,
  min: (limit) => `Enter ${limit} or more`,
  max: (limit) => `Enter ${limit} or less`,
  above: (limit) => `Enter more than ${limit}`,
  below: (limit) => `Enter less than ${limit}`,
  multipleOf: (step) => `Enter a multiple of ${step}`,
  minItems: (limit) => `Add at least ${count(limit, 'item')}`,
  maxItems: (limit) => `Add at most ${count(limit, 'item')}`,
}

type Fault = [name: keyof FormMessages, limit?: number | bigint]

/** How Zod's English messages start. Any other is the app's own, or in its language, and stays. */
const ZODS_OWN = /^(?:Invalid|Too (?:small|big):)/

const FORMATS: Record<string, keyof FormMessages> = {
  email: 'email',
  url: 'url',
  date: 'date',
  datetime: 'date',
  regex: 'pattern',
}

/** The messages of our own rules, which are worded like Zod's. */
const OWN_RULES: Record<string, keyof FormMessages> = {
  'Invalid input: expected a whole number': 'integer',
  'Invalid input: expected no duplicates': 'unique',
  'Invalid input: expected a file': 'file',
}

function faultOf(issue: core.$ZodIssue): Fault {
  switch (issue.code) {
    case 'too_small':
      if (issue.origin === 'string') return ['minLength', issue.minimum]
      if (issue.origin === 'array') return ['minItems', issue.minimum]
      return [issue.inclusive ? 'min' : 'above', issue.minimum]
    case 'too_big':
      if (issue.origin === 'string') return ['maxLength', issue.maximum]
      if (issue.origin === 'array') return ['maxItems', issue.maximum]
      return [issue.inclusive ? 'max' : 'below', issue.maximum]
    case 'not_multiple_of':
      return ['multipleOf', issue.divisor]
    case 'invalid_format':
      return [FORMATS[issue.format] ?? 'invalid']
    case 'invalid_value':
      return ['choice']
    case 'invalid_type':
      return [OWN_RULES[issue.message] ?? (issue.expected === 'number' ? 'number' : 'invalid')]
    default:
      return [OWN_RULES[issue.message] ?? 'invalid']
  }
}

/** Of a union's members, the one that is of the right kind and has the fewest faults was meant. */
function openUnions(issue: core.$ZodIssue): core.$ZodIssue[] {
  if (issue.code !== 'invalid_union' || !ZODS_OWN.test(issue.message)) return [issue]
  const [nearest] = issue.errors
    .filter((issues) => issues.every(({ path }) => path.length))
    .sort((a, b) => a.length - b.length)
  const inner = nearest?.map((each) => ({ ...each, path: [...issue.path, ...each.path] }))
  return inner?.flatMap(openUnions) ?? [issue]
}

/** Zod's words speak of types, which mean nothing to whoever fills a form. */
export function describeIssues(
  issues: core.$ZodIssue[],
  input: unknown,
  isUpdate: boolean,
  given: MessagesOption = {},
): Problem[] {
  function messageOf(issue: core.$ZodIssue, path: string): string {
    const isOurs =
      issue.code === 'custom' ? issue.message in OWN_RULES : ZODS_OWN.test(issue.message)
    if (!isOurs) return issue.message
    const value = path ? readField(input, path) : input
    const isOfKind = issue.code !== 'too_small' && isBlank(value)
    const blank = value === undefined || !isUpdate ? 'required' : 'empty'
    const [name, limit]: Fault = isOfKind ? [blank] : faultOf(issue)
    const message = given[name] ?? MESSAGES[name]
    return typeof message === 'string' ? message : message(Number(limit))
  }
  return issues.flatMap(openUnions).map((issue) => {
    const path = issue.path.join('.')
    return [path, messageOf(issue, path)]
  })
}
