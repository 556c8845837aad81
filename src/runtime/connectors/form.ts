import { computed, ref, type Ref, shallowRef, watch } from 'vue'
import { copy } from '../app/copy.ts'
import { fingerprint } from '../app/fingerprint.ts'
import { unwrap } from '../app/request/call.ts'
import { readField, withField } from '../core/fields.ts'
import type { Values } from '../core/operation.ts'
import type { ApiError } from '../core/types/errors.ts'
import { isPlainObject } from '../core/values.ts'
import { hasField } from './blanks.ts'
import type { FormDefinition } from './definition.ts'
import { toJsonPatch } from './json-patch.ts'
import { partFor } from './kept-files.ts'
import { relabel, type Scope, sendPart, useHooks } from './part.ts'
import { withRelatedIds } from './relations.ts'
import { readServerErrors } from './server-errors.ts'
import { useSubmission } from './submission.ts'
import type { FieldErrors, FormPart } from './types.ts'
import { createValidator, type Draft, refusedPaths } from './validation.ts'

export interface Form {
  state: FormPart<Values, unknown, ApiError>
  isOpen: Ref<boolean>
  /** Replaces the model with a copy of an item's editable fields. */
  fill: (item: unknown, id: unknown) => void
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
  const schema =
    typeof custom === 'function' ? custom(part.schema as never) : (custom ?? part.schema)
  const validator = createValidator(part, schema, operation === 'update')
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
  /**
   * The item that is being edited, as the API has it. It tells an emptied field from an empty one.
   */
  const stored = shallowRef<{ id: string; values: unknown }>()

  function clearErrors(isOutdated: (path: string) => boolean): void {
    errors.value = Object.fromEntries(
      Object.entries(errors.value).filter(([path]) => !isOutdated(path)),
    )
  }

  // `v-model` edits the model without `setField`.
  watch(model, () => clearErrors(isEditedSinceSubmit), { deep: true })

  function isEditedSinceSubmit(path: string): boolean {
    const [now, then] = [model.value, lastSubmitted].map((values) => readField(values, path))
    return fingerprint(now) !== fingerprint(then)
  }

  function restart(values: Values): void {
    model.value = values
    errors.value = {}
    error.value = undefined
    submitted.value = false
  }

  function reset(): void {
    restart(wrap(part.defaults ?? {}))
    stored.value = undefined
    onReset?.()
  }

  /** A copy of `target` with each of the form's fields that `source` has. */
  function withFieldsOf(source: unknown, target: unknown): unknown {
    return part.fields
      .filter(({ key }) => hasField(source, key))
      .reduce((result, { key }) => withField(result, key, readField(source, key)), target)
  }

  function fill(item: unknown, id: unknown): void {
    fills++
    const source = copy(wrap(item))
    let values = part.fields.length ? withFieldsOf(source, wrap({})) : source
    values = withRelatedIds(part, values, source)
    // A response may say `null` for a field that a request can only leave out.
    for (const path of refusedPaths(part.schema, values) ?? []) {
      if (readField(values, path) === null) values = withField(values, path, undefined)
    }
    stored.value = { id: String(id), values: unwrap(values) }
    restart(values as Values)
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

  /** Where the path has no place for the id, it travels in the body. */
  function withId(body: unknown, id: unknown): unknown {
    if (id === undefined || part.idParam || !isPlainObject(body)) return body
    const prefix = part.wrapper ? `${part.wrapper}.` : ''
    return withField(body, prefix + (part.idKey ?? 'id'), id)
  }

  function draftOf(data: unknown, id: unknown): Draft {
    const isStoredItem = id === undefined || stored.value?.id === String(id)
    return {
      values: withId(unwrap(data ?? model.value), id),
      isModel: data == null,
      stored: isStoredItem ? stored.value?.values : undefined,
    }
  }

  async function send(data: unknown, id: unknown): Promise<unknown> {
    const startedAt = fills
    const showsSameItem = (): boolean => fills === startedAt
    submitted.value = true
    lastSubmitted = unwrap(model.value)
    const draft = draftOf(data, id)
    const parsed = await validator.parse(draft)
    errors.value = parsed.errors ?? {}
    if (parsed.errors) return undefined

    try {
      // The schema drops an id that the document calls read-only.
      let body = part.operation.encode ? withId(parsed.body, id) : undefined
      if (part.sendsPatch && isPlainObject(body)) body = toJsonPatch(body, draft.stored as Values)
      const result = await sendPart(
        scope,
        partFor(part, body),
        operation,
        { id, body, values: parsed.values },
        { observers: () => observers },
      )
      if (showsSameItem()) afterSave(draft)
      await scope.afterWrite(operation)
      return result
    } catch (cause) {
      const { status, data } = cause as ApiError
      const keys = part.fields.map(({ key }) => key)
      if ((status === 400 || status === 422) && showsSameItem())
        errors.value = readServerErrors(data, keys)
      throw cause
    }
  }

  function afterSave(saved: Draft): void {
    if (saved.stored && stored.value)
      stored.value = { ...stored.value, values: withFieldsOf(saved.values, saved.stored) }
    if (autoClose) isOpen.value = false
    if (autoReset) reset()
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
      isValid: computed(() => validator.isValid(draftOf(undefined, undefined))),
      hasErrors: computed(() => Object.keys(errors.value).length > 0),
      setValues: (values) => setValues(unwrap(values) as Values),
    },
  }
}
