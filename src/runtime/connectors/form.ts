import { computed, ref, type Ref, shallowRef, watch } from 'vue'
import type { ZodType } from 'zod'
import { fingerprint } from '../app/fingerprint.ts'
import { unwrap } from '../app/params.ts'
import { readField, withField } from '../core/fields.ts'
import type { Values } from '../core/operation.ts'
import type { ApiError } from '../core/types/errors.ts'
import { isPlainObject } from '../core/values.ts'
import type { FormDefinition } from './definition.ts'
import { relabel, type Scope, sendPart, useHooks } from './part.ts'
import { groupProblems, readServerErrors } from './server-errors.ts'
import { useSubmission } from './submission.ts'
import type { FieldErrors, FormPart } from './types.ts'

export interface Form {
  state: FormPart<Values, unknown, ApiError>
  isOpen: Ref<boolean>
  /** Replaces the model with a copy of an item's editable fields. */
  fill: (item: unknown) => void
  /** Validates and sends `data`, or the model. */
  submit: (data: unknown, id?: unknown) => Promise<unknown>
}

/** `@submit.prevent="create.execute"` passes an event. */
export function ignoreEvent(value: unknown): unknown {
  return value instanceof Event ? undefined : value
}

/** What `create` and `update` have in common. */
export function useForm(
  scope: Scope,
  part: FormDefinition,
  operation: 'create' | 'update',
  onReset?: () => void,
): Form {
  const { autoClose = true, autoReset, [`${operation}Schema` as const]: custom } = scope.options
  const schema = (
    typeof custom === 'function' ? custom(part.schema as never) : (custom ?? part.schema)
  ) as ZodType | undefined
  const { observers, hooks } = useHooks()
  const { loading, error, submit } = useSubmission()
  const wrap = (values: unknown): Values =>
    unwrap(part.wrapper ? { [part.wrapper]: values } : values) as Values
  const model = ref(wrap(part.defaults ?? {}))
  const errors = ref<FieldErrors>({})
  const submitted = shallowRef(false)
  const isOpen = shallowRef(false)
  /**
   * Counts the items that the form was filled with, so that a slow save leaves a later one alone.
   */
  let fills = 0
  let lastSubmitted: unknown

  const refusedPaths = (values: unknown): string[] =>
    part.schema?.safeParse(values).error?.issues.map(({ path }) => path.join('.')) ?? []

  /**
   * An emptied input gives `''`, which for a number, a date or a choice means "none". An update
   * that left it out would keep the old value.
   */
  const withoutBlanks = (data: unknown): unknown =>
    part.fields
      .filter(
        ({ key, type }) => type !== 'string' && type !== 'password' && readField(data, key) === '',
      )
      .reduce((result, { key, required }) => {
        const cleared = withField(result, key, null)
        return (required || operation === 'update') && !refusedPaths(cleared).includes(key)
          ? cleared
          : withField(result, key, undefined)
      }, data)

  function clearErrors(isOutdated: (path: string) => boolean): void {
    errors.value = Object.fromEntries(
      Object.entries(errors.value).filter(([path]) => !isOutdated(path)),
    )
  }

  // `v-model` edits the model without `setField`.
  watch(
    model,
    () =>
      clearErrors(
        (path) =>
          fingerprint(readField(model.value, path)) !== fingerprint(readField(lastSubmitted, path)),
      ),
    { deep: true },
  )

  function restart(values: Values): void {
    model.value = values
    errors.value = {}
    error.value = undefined
    submitted.value = false
  }

  function reset(): void {
    restart(wrap(part.defaults ?? {}))
    onReset?.()
  }

  function fill(item: unknown): void {
    fills++
    const source = wrap(item)
    const editable = part.fields.filter(({ key }) => readField(source, key) !== undefined)
    const values = part.fields.length
      ? editable.reduce(
          (result, { key }) => withField(result, key, readField(source, key)),
          wrap({}) as unknown,
        )
      : source
    // A response may say `null` for a field that a request can only leave out.
    const refused = refusedPaths(values).filter((path) => readField(values, path) === null)
    restart(refused.reduce((result, path) => withField(result, path, undefined), values) as Values)
  }

  function setField(path: string, value: unknown): void {
    model.value = withField(model.value, path, value) as Values
    clearErrors((key) => `${key}.`.startsWith(`${path}.`))
  }

  function setValues(values: Values, prefix = ''): void {
    for (const [key, value] of Object.entries(values)) {
      if (prefix + key === part.wrapper && isPlainObject(value)) setValues(value, `${key}.`)
      else setField(prefix + key, value)
    }
  }

  async function send(data: unknown, id: unknown): Promise<unknown> {
    const startedAt = fills
    submitted.value = true
    lastSubmitted = unwrap(model.value)
    const withId = (body: unknown): unknown =>
      id === undefined || part.idParam || !isPlainObject(body)
        ? body
        : withField(body, (part.wrapper ? `${part.wrapper}.` : '') + (part.idKey ?? 'id'), id)
    const input = withId(withoutBlanks(unwrap(data ?? model.value)))
    const parsed =
      schema && !(input instanceof FormData)
        ? await schema.safeParseAsync(input)
        : { data: input, error: undefined }
    errors.value = groupProblems(
      parsed.error?.issues.map(({ path, message, code }) => [
        path.join('.'),
        message.startsWith('Invalid') &&
        code !== 'custom' &&
        readField(input, path.join('.')) === undefined &&
        path.length
          ? 'Required'
          : message,
      ]) ?? [],
    )
    if (parsed.error) return undefined

    try {
      const body = part.operation.encode ? withId(parsed.data) : undefined
      const result = await sendPart(
        scope,
        part,
        operation,
        { id, body },
        { observers: () => observers },
      )
      if (autoClose && fills === startedAt) isOpen.value = false
      if (autoReset && fills === startedAt) reset()
      await scope.afterWrite()
      return result
    } catch (cause) {
      const { status, data } = cause as ApiError
      if ((status === 400 || status === 422) && fills === startedAt)
        errors.value = readServerErrors(
          data,
          part.fields.map(({ key }) => key),
        )
      throw cause
    }
  }

  return {
    isOpen,
    fill,
    submit: (data, id) => submit(id, unwrap(data), () => send(data, id)),
    state: {
      ...hooks,
      model,
      errors,
      submitted,
      loading,
      error,
      reset,
      setField,
      fields: shallowRef(relabel(part.fields, scope.options)),
      isValid: computed(() => {
        const input = withoutBlanks(unwrap(model.value))
        // The standard interface returns a promise for a schema with async rules, where `safeParse`
        // would throw.
        return !(schema?.['~standard'].validate(input) as { issues?: unknown } | undefined)?.issues
      }),
      hasErrors: computed(() => Object.keys(errors.value).length > 0),
      setValues: (values) => setValues(unwrap(values) as Values),
    },
  }
}
