import { shallowRef } from 'vue'
import type { ApiError } from '../core/types/errors.ts'
import type { ItemDefinition } from './definition.ts'
import { idOf, missingId, relabel, type Scope, sendPart, useHooks } from './part.ts'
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
