import { messageOf, UserError } from '../errors.ts'
import { isPlainObject, mapValues } from '../runtime/core/values.ts'
import { LIMITS } from './limits.ts'
import { decodeText, lineAt } from './text.ts'

type Warn = (message: string) => void

interface ParseOptions {
  /** YAML's aliases share one value, so a change in one place would show in the others. */
  isEdited?: boolean
}

/** A deep copy in which no value stands in two places. */
export function unshared(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unshared)
  return isPlainObject(value) ? mapValues(value, unshared) : value
}

/** `<<` is YAML's merge key. */
const MARKUP = /^\s*<(?!<)/
const FENCE_OR_COMMENT = /^\s*(?:```|\/[/*])/

/** A no-break space where YAML needs a plain one: in the indentation, or after a key or a dash. */
const PASTED_SPACE = /^[ -]*(?:[^\s:]+:)?\u00A0/m

/** V8's message has the fault's position, or else quotes the text around it. */
const JSON_POSITION = /position (\d+)/
const JSON_EXCERPT = /, (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON/s
const JSON_PLACE = /(?: in JSON at position|, (?:\.\.\.)?").*/s

/**
 * Aliases share their value, so a small file can stand for an enormous one. This counts without
 * expanding, and returns how many values they add.
 */
function countAliased(root: unknown, name: string): number {
  const sizes = new Map<object, number>()
  const beingMeasured = 0
  let added = 0
  const measure = (value: unknown): number => {
    if (!value || typeof value !== 'object') return 1
    const known = sizes.get(value)
    if (known === beingMeasured)
      throw new UserError(
        `${name} has a YAML alias inside its own anchor. Write the recursion with $ref.`,
      )
    added += known ?? 0
    if (added > LIMITS.aliasedValues) {
      throw new UserError(
        `The YAML aliases in ${name} expand to more than ${LIMITS.aliasedValues} values. ` +
          'Use $ref for what repeats.',
      )
    }
    if (known) return known
    sizes.set(value, beingMeasured)
    const size = Object.values(value).reduce((sum: number, child) => sum + measure(child), 1)
    sizes.set(value, size)
    return size
  }
  measure(root)
  return added
}

/** The parser reads such a space as text, and fails on a later line. */
function checkSpaces(text: string, name: string): void {
  const index = text.search(PASTED_SPACE)
  if (index < 0) return
  throw new UserError(
    `${name}:${lineAt(text, index)} has a no-break space, as text copied from a web page does. ` +
      'Replace each with a plain space.',
  )
}

async function parseYaml(
  text: string,
  name: string,
  warn: Warn,
  { isEdited }: ParseOptions,
): Promise<unknown> {
  const { CORE_SCHEMA, loadAll, mergeTag, YAMLException } = await import('js-yaml')
  // The core schema keeps `on`, `no` and dates as text.
  const options = {
    schema: CORE_SCHEMA.withTags(mergeTag),
    maxDepth: LIMITS.depth,
    maxTotalMergeKeys: LIMITS.aliasedValues,
  }
  const load = (allowDuplicates: boolean): unknown[] => {
    try {
      return loadAll(text, { ...options, json: allowDuplicates }).filter(
        (document) => document != null,
      )
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error
      const place = error.mark ? `${name}:${error.mark.line + 1}:${error.mark.column + 1}` : name
      if (allowDuplicates || !error.reason.includes('duplicate')) {
        // Only a no-break space up to the faulty line can have caused the error.
        checkSpaces(text.split('\n', (error.mark?.line ?? 0) + 1).join('\n'), name)
        throw new UserError(`${place} is not valid YAML: ${error.reason}. Correct that line.`)
      }
      warn(`${place} repeats a key, and the last one counts. Remove one of them.`)
      return load(true)
    }
  }
  const documents = load(false)
  if (documents.length > 1)
    throw new UserError(`${name} holds ${documents.length} YAML documents. Keep one in each file.`)
  const hasAliases = text.includes('&') && countAliased(documents[0], name) > 0
  return hasAliases && isEdited ? unshared(documents[0]) : documents[0]
}

function faultIndex(text: string, message: string): number {
  const position = JSON_POSITION.exec(message)?.[1]
  if (position) return Number(position)
  const excerpt = JSON_EXCERPT.exec(message)?.[1]
  return excerpt ? text.indexOf(excerpt) + Math.floor(excerpt.length / 2) : text.length
}

function jsonError(text: string, name: string, error: unknown): UserError {
  const message = messageOf(error)
  const line = lineAt(text, faultIndex(text, message))
  const reason = message.replace(JSON_PLACE, '')
  return new UserError(`${name}:${line} is not valid JSON: ${reason}. Correct that line.`)
}

/** JSON or YAML, told apart by content, since extensions are often wrong. */
export async function parseText(
  text: string,
  name: string,
  warn: Warn,
  options: ParseOptions = {},
): Promise<unknown> {
  const first = /\S/.exec(text)?.[0]
  if (!first) throw new UserError(`${name} is empty. Put an OpenAPI document in it.`)
  if (MARKUP.test(text)) {
    throw new UserError(
      `${name} is an HTML or XML page, not an OpenAPI document. ` +
        'Use the JSON or YAML file that the page shows, often at /openapi.json.',
    )
  }
  if (FENCE_OR_COMMENT.test(text))
    throw new UserError(
      `${name} starts with a code fence or a comment that is neither JSON nor YAML. Remove it.`,
    )
  if (first !== '{' && first !== '[') return parseYaml(text, name, warn, options)
  try {
    return JSON.parse(text)
  } catch (error) {
    // YAML's flow style also starts with a brace.
    return parseYaml(text, name, warn, options).catch(() =>
      Promise.reject(jsonError(text, name, error)),
    )
  }
}

export async function parseFile(bytes: Uint8Array, name: string, warn: Warn): Promise<unknown> {
  return parseText(decodeText(bytes, name, warn), name, warn)
}
