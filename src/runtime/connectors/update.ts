import { computed, shallowRef } from 'vue'
import { apiError } from '../app/errors.ts'
import { readField } from '../core/fields.ts'
import type { Values } from '../core/values.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { FormDefinition } from './definition.ts'
import { ignoreEvent, useForm } from './form.ts'
import { useItem } from './item.ts'
import { idOf, missingId, rowOf, type Scope } from './part.ts'
import { onScopeChange } from '../app/request/scope.ts'
import type { UpdatePart } from './types.ts'

export function useUpdate(
  scope: Scope,
  part: FormDefinition,
): UpdatePart<Values, unknown, unknown, unknown, ApiError> {
  const { get, name, configKey } = scope.definition
  const targetId = shallowRef<unknown>(null)
  // Its own loader, so that editing one item leaves `get` showing another.
  const loader = get && useItem(scope, get)
  const { state, isOpen, fill, submit } = useForm(scope, part, 'update', () => {
    loader?.clear()
    targetId.value = null
  })

  onScopeChange(() => {
    state.reset()
    isOpen.value = false
  })

  function edit(row: unknown, fallbackId?: unknown): void {
    loader?.clear()
    targetId.value = idOf(row, part) ?? fallbackId ?? null
    fill(row, targetId.value)
  }

  async function load(id: unknown): Promise<unknown> {
    if (!loader)
      throw new Error(
        `${name} has no operation that loads one item. Use update.ui.open(row), or set connectors.resources.${configKey}.operations.get.`,
      )
    // Until the item is here, the form must not be able to save into the previous one.
    state.reset()
    const item = await loader.load(id)
    // An API with an envelope may answer 200 with nothing in it. Saving that would empty the item.
    if (item === null)
      state.error.value = apiError(`The reply has no item ${idOf(id, part)} to edit.`, {
        statusCode: 404,
      })
    else if (item !== undefined) edit(rowOf(scope, item), idOf(id, part))
    else if (loader.error.value) state.error.value = loader.error.value
    return item
  }

  async function execute(target?: unknown, data?: unknown): Promise<unknown> {
    const values = data ?? state.model.value
    const item = part.wrapper ? readField(values, part.wrapper) : values
    const inBody = part.idParam ? undefined : idOf(item, part)
    const id = idOf(ignoreEvent(target) ?? targetId.value, part) ?? inBody
    if (id !== undefined) return submit(data, id)
    state.error.value = missingId(scope, part, 'update', 'update.ui.open()')
  }

  return {
    ...state,
    targetId,
    load,
    execute,
    loading: computed(() => state.loading.value || !!loader?.loading.value),
    ui: {
      isOpen,
      open(row) {
        if (ignoreEvent(row)) edit(rowOf(scope, row))
        isOpen.value = true
      },
      close: () => void (isOpen.value = false),
    },
  }
}
