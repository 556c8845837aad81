import type { ZodType } from 'zod'
import { multipartFor } from '../core/body.ts'
import { readField } from '../core/fields.ts'
import type { Operation } from '../core/operation.ts'
import { isPlainObject, mapValues } from '../core/values.ts'
import { type Accepts, settleForCreate, settleForUpdate } from './blanks.ts'
import type { FormDefinition } from './definition.ts'
import { findKeptFiles, withoutKeptFiles, withStandIns } from './kept-files.ts'
import { describeIssues } from './messages.ts'
import { groupProblems } from './server-errors.ts'
import type { FieldErrors, MessagesOption } from './types.ts'

/** What a form holds when it is checked. */
export interface Draft {
  values: unknown
  /** Whether `values` is the form's model, and not data given to `execute`. */
  isModel: boolean
  /** For an update, the item as the API has it, when that is known. */
  stored?: unknown
}

export interface Parsed {
  body?: unknown
  /** The body before a form's empty values became text. */
  values?: unknown
  errors?: FieldErrors
}

export interface Validator {
  isValid: (draft: Draft) => boolean
  /** The schema's output, ready to be sent, or what is wrong with the draft. */
  parse: (draft: Draft) => Promise<Parsed>
}

/** The paths that a schema refuses, or nothing when its rules are async and cannot say at once. */
export function refusedPaths(schema: ZodType | undefined, values: unknown): string[] | undefined {
  // `safeParse` would throw for async rules, where the standard interface returns a promise.
  const result = schema?.['~standard'].validate(values)
  if (result instanceof Promise) return undefined
  return (result?.issues ?? []).map(({ path = [] }) => path.join('.'))
}

function toJudge(schema: ZodType | undefined): Accepts {
  return (values, key) => refusedPaths(schema, values)?.includes(key) === false
}

function isSentAsForm(operation: Operation, body: unknown): boolean {
  const [defaultType = ''] = Object.keys(operation.bodies ?? {})
  return /^multipart\/|urlencoded/.test(defaultType) || !!multipartFor(operation, body)
}

/** A form writes nothing for an empty list, so the API would keep the old one. */
function withEmptyParts(body: unknown, stored: unknown): unknown {
  if (!isPlainObject(body)) return body
  const hasItems = (list: unknown): boolean => Array.isArray(list) && list.length > 0
  return mapValues(body, (value, key) => {
    const hadItems = stored === undefined || hasItems(readField(stored, key))
    const isEmptiedList = hadItems && Array.isArray(value) && !value.length
    return value === null || isEmptiedList ? '' : value
  })
}

/** `schema` is the user's own, or else the generated one. */
export function createValidator(
  part: FormDefinition,
  schema: ZodType | undefined,
  isUpdate: boolean,
  messages?: MessagesOption,
): Validator {
  // The user's schema comes second, so that it can allow an empty value that the document does not.
  const judges = [...new Set([part.schema, schema])].map(toJudge)

  function prepare({ values, isModel, stored }: Draft): { input: unknown; keptFiles: string[] } {
    if (!isUpdate) return { input: settleForCreate(values, part.fields, judges), keptFiles: [] }
    const keptFiles = findKeptFiles(values, part.files ?? [], stored)
    const settled = settleForUpdate(values, part.fields, { stored, isModel, judges })
    return { input: withStandIns(settled, keptFiles, toJudge(schema)), keptFiles }
  }

  return {
    isValid: (draft) => !refusedPaths(schema, prepare(draft).input)?.length,
    async parse(draft) {
      const isOwnPatch = part.sendsPatch && Array.isArray(draft.values)
      if (!schema || isOwnPatch || draft.values instanceof FormData)
        return { body: draft.values, values: draft.values }
      const { input, keptFiles } = prepare(draft)
      const { data, error } = await schema.safeParseAsync(input)
      if (error)
        return { errors: groupProblems(describeIssues(error.issues, input, isUpdate, messages)) }
      const values = withoutKeptFiles(data, keptFiles)
      const needsEmptyParts = isUpdate && isSentAsForm(part.operation, values)
      return { values, body: needsEmptyParts ? withEmptyParts(values, draft.stored) : values }
    },
  }
}
