import type { ZodType } from 'zod'
import { toZod } from './zod.ts'

type Validate = (values: unknown, options?: object) => unknown

/** VeeValidate names a field `pets[0].name`. */
function toFieldName(path: PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
  return steps.join('').replace(/^\./, '')
}

async function validateAsYup(schema: ZodType, values: unknown): Promise<unknown> {
  const { data, error } = await schema.safeParseAsync(values)
  if (!error) return data
  const inner = error.issues.map(({ path, message }) => ({
    path: toFieldName(path),
    errors: [message],
  }))
  const errors = error.issues.map(({ message }) => message)
  throw Object.assign(new Error(error.message), { name: 'ValidationError', errors, inner })
}

/**
 * Lets VeeValidate 4 use a Zod 4 schema. It takes anything with a `validate` method for Yup, and
 * since Zod's own never throws, it would accept every value. Its calls are recognised by Yup's
 * `abortEarly` option.
 */
export function forVeeValidate<Schema extends ZodType>(schema: Schema): Schema {
  const own = (schema as { validate?: Validate }).validate?.bind(schema)
  const validate: Validate = (values, options) =>
    own && !(options && 'abortEarly' in options)
      ? own(values, options)
      : validateAsYup(schema, values)
  return Object.defineProperty(schema, 'validate', { value: validate, configurable: true })
}

/** A schema of `#openapi/zod`. */
export function toFormSchema(rules: Parameters<typeof toZod>[0]): ZodType {
  return forVeeValidate(toZod(rules))
}
