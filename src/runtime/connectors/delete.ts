import { computed, shallowRef } from 'vue'
import type { ApiCallbacks } from '../app/types/callbacks.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { PartDefinition } from './definition.ts'
import { ignoreEvent } from './form.ts'
import { idOf, missingId, rowOf, type Scope, sendPart, useHooks } from './part.ts'
import { onScopeChange } from '../app/request/scope.ts'
import { useSubmission } from './submission.ts'
import type { DeletePart, ListPart } from './types.ts'

export function useDelete(
  scope: Scope,
  part: PartDefinition,
  list?: ListPart<unknown, ApiError>,
): DeletePart<unknown, unknown, unknown, ApiError> {
  const { observers, hooks } = useHooks()
  const { loading, error, submit } = useSubmission()
  const staged = shallowRef<unknown>(null)
  const isOpen = shallowRef(false)

  function stage(item: unknown): void {
    staged.value = rowOf(scope, item)
    error.value = undefined
  }

  function cancel(): void {
    stage(null)
    isOpen.value = false
  }

  onScopeChange(cancel)

  async function remove(given: unknown, id: unknown): Promise<unknown> {
    if (id === undefined) throw missingId(scope, part, 'del', 'del.stage() or del.execute()')
    const isBareId = given === id
    const listed = isBareId ? list?.items.value.find((row) => idOf(row, part) === id) : undefined
    const item = listed ?? given
    // `del.onSuccess` receives the deleted item, since the response is usually empty.
    const withItem = (): ApiCallbacks[] =>
      observers.map(({ onSuccess, onError }) => ({
        onError,
        onSuccess: (_, context) => onSuccess?.(item, context),
      }))
    const body = part.idParam ? undefined : { [part.idKey ?? 'id']: id }
    const result = await sendPart(scope, part, 'delete', { id, body }, { observers: withItem })
    list?.deselect(item)
    // Another item may have been staged meanwhile.
    if (idOf(staged.value, part) === id || staged.value === null) {
      staged.value = null
      if (scope.options.autoClose !== false) isOpen.value = false
    }
    await scope.afterWrite('delete')
    return result
  }

  return {
    ...hooks,
    staged,
    loading,
    error,
    stage,
    cancel,
    hasStaged: computed(() => staged.value !== null),
    execute(target) {
      const item = rowOf(scope, ignoreEvent(target) ?? staged.value)
      const id = idOf(item, part)
      return submit({ id, send: () => remove(item, id) })
    },
    ui: {
      isOpen,
      open(item) {
        stage(item)
        isOpen.value = true
      },
      close: cancel,
    },
  }
}
