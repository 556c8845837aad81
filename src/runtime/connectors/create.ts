import type { Values } from '../core/values.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { FormDefinition } from './definition.ts'
import { ignoreEvent, useForm } from './form.ts'
import type { Scope } from './part.ts'
import type { CreatePart } from './types.ts'

export function useCreate(
  scope: Scope,
  part: FormDefinition,
): CreatePart<Values, unknown, ApiError> {
  const { state, isOpen, dropErrors, submit } = useForm(scope, part, 'create')
  return {
    ...state,
    execute: (data) => submit(ignoreEvent(data)),
    ui: {
      isOpen,
      open() {
        dropErrors()
        isOpen.value = true
      },
      close: () => void (isOpen.value = false),
    },
  }
}
