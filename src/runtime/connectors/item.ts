import { computed, shallowRef } from 'vue'
import type { ApiError } from '../core/types/errors.ts'
import type { ItemDefinition } from './definition.ts'
import { idOf, missingId, relabel, rowOf, type Scope, sendPart, useHooks } from './part.ts'
import { onScopeChange } from '../app/request/scope.ts'
import type { ItemPart } from './types.ts'

export function useItem(scope: Scope, part: ItemDefinition): ItemPart<unknown, unknown, ApiError> {
  const { observers, hooks } = useHooks()
  const data = shallowRef<unknown>(null)
  const loading = shallowRef(false)
  const error = shallowRef<ApiError>()
  let current: AbortController | undefined

  function clear(): void {
    current?.abort()
    data.value = null
    error.value = undefined
    loading.value = false
  }

  onScopeChange(clear)

  async function load(target: unknown): Promise<unknown> {
    current?.abort()
    const { signal } = (current = new AbortController())
    loading.value = true
    error.value = undefined
    try {
      const id = idOf(target, part)
      if (id === undefined && part.idParam) throw missingId(scope, part, 'get', 'load()')
      const result = await sendPart(
        scope,
        part,
        'get',
        { id },
        { signal, observers: () => observers },
      )
      return signal.aborted ? undefined : (data.value = result)
    } catch (cause) {
      if (signal.aborted) return undefined
      data.value = null
      error.value = cause as ApiError
    } finally {
      if (!signal.aborted) loading.value = false
    }
  }

  return {
    ...hooks,
    data,
    loading,
    error,
    load,
    clear,
    fields: shallowRef(relabel(part.fields, scope.options)),
  }
}

/** The `get` part, which follows optimistic edits, and how to load its item again. */
export function useShownItem(
  scope: Scope,
  part: ItemDefinition,
): [ItemPart<unknown, unknown, ApiError>, () => unknown] {
  const item = useItem(scope, part)
  const { edits } = scope
  let target: unknown
  const load = (given: unknown): Promise<unknown> => item.load((target = given))
  // An item that was just deleted is cleared, since asking for it again would give a 404.
  const reload = (): unknown => item.data.value && (data.value ? load(target) : item.clear())

  function edited(): unknown {
    const loaded = item.data.value
    const row = rowOf(scope, loaded)
    const shown = edits ? (edits.apply(row) ?? null) : row
    if (shown === row) return loaded
    return row === loaded || !shown ? shown : { ...(loaded as object), [part.wrapper!]: shown }
  }
  const data = edits
    ? computed({ get: edited, set: (value) => (item.data.value = value) })
    : item.data
  return [{ ...item, data, load }, reload]
}
