import { computed, type ComputedRef, type Ref, shallowRef } from 'vue'
import { readField } from '../core/fields.ts'
import { isPlainObject, type Values } from '../core/values.ts'
import { onScopeChange } from '../app/request/scope.ts'
import { inFormOf } from './shown-values.ts'

interface RowEdit {
  id: unknown
  /** The property of a row that holds its id. */
  idKey: string
  /** Absent for a deletion. */
  values?: Values
}

/** Lays the writes that are under way over a connector's rows. */
export interface RowEdits {
  /** A row as it will be, or `undefined` if it will be gone. */
  apply: (row: unknown) => unknown
  /** Shows the edit while `write` runs. It stays after a success, until the rows are loaded anew. */
  during: <Result>(edit: RowEdit, write: () => Promise<Result>) => Promise<Result>
}

export function useRowEdits(reload: () => Promise<void>): RowEdits {
  const edits = shallowRef<RowEdit[]>([])
  const remove = (done: RowEdit[]): void => {
    edits.value = edits.value.filter((edit) => !done.includes(edit))
  }
  let writing = 0
  onScopeChange(() => remove(edits.value))

  function apply(row: unknown): unknown {
    return edits.value.reduce((current, { id, idKey, values }) => {
      if (!isPlainObject(current) || String(readField(current, idKey)) !== String(id))
        return current
      return values && inFormOf(current, values)
    }, row)
  }

  async function reloadAndDrop(): Promise<void> {
    const ended = edits.value
    await reload()
    remove(ended)
  }

  async function during<Result>(edit: RowEdit, write: () => Promise<Result>): Promise<Result> {
    edits.value = [...edits.value, edit]
    writing++
    try {
      return await write()
    } catch (error) {
      remove([edit])
      throw error
    } finally {
      if (!--writing) reloadAndDrop()
    }
  }

  return { apply, during }
}

export function editedRows(rows: Ref<unknown[]>, edits?: RowEdits): ComputedRef<unknown[]> {
  return computed(() =>
    edits ? rows.value.map(edits.apply).filter((row) => row !== undefined) : rows.value,
  )
}
