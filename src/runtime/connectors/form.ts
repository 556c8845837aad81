import { useNuxtApp } from '#imports'
import { computed, ref, type Ref, shallowRef, watch } from 'vue'
import { apiError } from '../app/errors.ts'
import { fingerprint } from '../app/fingerprint.ts'
import { unwrap } from '../app/request/call.ts'
import { scopeOf } from '../app/request/scope.ts'
import { readField, withField } from '../core/fields.ts'
import { isPlainObject, type Values } from '../core/values.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { FormDefinition } from './definition.ts'
import { FormModel, type Snapshot, type StoredItem } from './form-model.ts'
import { toJsonPatch } from './json-patch.ts'
import { partFor } from './kept-files.ts'
import { relabel, type Scope, sendPart, useHooks } from './part.ts'
import { readServerErrors } from './server-errors.ts'
import { useSubmission } from './submission.ts'
import type { FieldErrors, FormPart } from './types.ts'
import { createValidator, type Draft, type Parsed } from './validation.ts'

export interface Form {
  state: FormPart<Values, unknown, ApiError>
  isOpen: Ref<boolean>
  dropErrors: () => void
  /** Replaces the model with a copy of an item's editable fields. */
  fill: (item: unknown, id: unknown) => void
  /** Validates and sends `data`, or the model. */
  submit: (data: unknown, id?: unknown) => Promise<unknown>
}

/** `@submit.prevent="create.execute"` passes an event. */
export function ignoreEvent(value: unknown): unknown {
  return value instanceof Event ? undefined : value
}

function scopeChanged(): ApiError {
  return apiError(
    'The user or scope changed while this save waited, so nothing was sent. Save it again.',
    { statusCode: 409 },
  )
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
  const validator = createValidator(part, schema, operation === 'update', scope.options.messages)
  const { observers, hooks } = useHooks()
  const { loading, error, submit } = useSubmission()
  const appScope = scopeOf(useNuxtApp())
  const form = new FormModel(part)
  const { values: model, stored } = form
  const errors = ref<FieldErrors>({})
  const hasErrors = computed(() => Object.keys(errors.value).length > 0)
  const submitted = shallowRef(false)
  const isOpen = shallowRef(false)
  /** Counts each opening of the dialog and each item, so that a slow save leaves a later one alone. */
  let openings = 0
  let lastSubmitted: unknown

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

  function dropErrors(): void {
    errors.value = {}
    error.value = undefined
    submitted.value = false
  }

  // A dialog's `v-model:open` opens it without `ui.open`.
  watch(isOpen, (open) => open && openings++, { flush: 'sync' })

  function reset(): void {
    form.reset()
    dropErrors()
    onReset?.()
  }

  function fill(item: unknown, id: unknown): void {
    openings++
    form.fill(item, id)
    dropErrors()
  }

  function setField(path: string, value: unknown): void {
    form.set(path, value)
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

  function draftOf(values: unknown, isModel: boolean, id: unknown, item?: StoredItem): Draft {
    const isThatItem = id === undefined || item?.id === String(id)
    return { values: withId(values, id), isModel, stored: isThatItem ? item?.values : undefined }
  }

  function errorsOf(cause: ApiError): FieldErrors {
    const isAboutInput = cause.status === 400 || cause.status === 422
    const keys = part.fields.map(({ key }) => key)
    return (
      scope.options.parseErrors?.(cause) ?? (isAboutInput ? readServerErrors(cause.data, keys) : {})
    )
  }

  function write(draft: Draft, id: unknown, parsed: Parsed, onReply: () => void): Promise<unknown> {
    // The schema drops an id that the document calls read-only.
    let body = part.operation.encode ? withId(parsed.body, id) : undefined
    if (part.sendsPatch && isPlainObject(body)) body = toJsonPatch(body, draft.stored as Values)
    const payload = { id, body, values: parsed.values, onReply }
    return sendPart(scope, partFor(part, body), operation, payload, { observers: () => observers })
  }

  function save(snapshot: Snapshot, data: unknown, id: unknown): Promise<unknown> {
    const [opening, { signal }] = [openings, appScope]

    async function send(isLatest: () => boolean): Promise<unknown> {
      const isOnShow = (): boolean => openings === opening && isLatest()
      const { item, values: typed } = snapshot
      const draft = draftOf(data ?? typed, data == null, id, item)
      if (openings === opening) {
        submitted.value = true
        lastSubmitted = typed
      }
      const parsed = await validator.parse(draft)
      // After a wait, it would go out with the next user's credentials.
      if (signal?.aborted) throw scopeChanged()
      if (isOnShow()) errors.value = parsed.errors ?? {}
      if (parsed.errors) return undefined

      // Checked before the callbacks run, since they may change the model too.
      let wasEdited = false
      const onReply = (): boolean =>
        (wasEdited = fingerprint(unwrap(model.value)) !== fingerprint(typed))
      const result = await write(draft, id, parsed, onReply).catch((cause: ApiError) => {
        // An `onError` has run by now, and may have set them.
        if (isOnShow() && !hasErrors.value) errors.value = errorsOf(cause)
        throw cause
      })
      form.noteSaved(id, draft.values, draft.stored ? item : undefined)
      if (isOnShow() && !wasEdited) finish()
      await scope.afterWrite(operation)
      return result
    }
    return submit({ id, data: data ?? snapshot.values, opening, send })
  }

  function finish(): void {
    if (autoClose) isOpen.value = false
    // The error of an earlier create must outlast the reset, or its row would be lost unnoticed.
    const failure = error.value
    if (autoReset) reset()
    error.value = failure
  }

  return {
    isOpen,
    dropErrors,
    fill,
    submit: (data, id) => form.withSnapshot((snapshot) => save(snapshot, unwrap(data), id)),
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
      isValid: computed(() =>
        validator.isValid(draftOf(unwrap(model.value), true, undefined, stored.value)),
      ),
      hasErrors,
      setValues: (values) => setValues(unwrap(values) as Values),
    },
  }
}
