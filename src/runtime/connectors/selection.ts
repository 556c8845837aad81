import { computed, type Ref, shallowRef, toRaw } from 'vue'
import { readField } from '../core/fields.ts'
import { onScopeChange } from '../app/request/scope.ts'
import type { ListPart } from './types.ts'

type Selection = Pick<
  ListPart<unknown, unknown>,
  'selected' | 'isSelected' | 'select' | 'deselect' | 'toggleSelect' | 'clearSelection'
>

/** Follows rows by their id, so that a selection outlasts a reload. */
export function useSelection(
  items: Readonly<Ref<unknown[]>>,
  idKey: string | undefined,
  isPaginated: boolean,
): Selection {
  const chosen = shallowRef<unknown[]>([])
  const identify = (row: unknown): unknown => (idKey ? readField(row, idKey) : null) ?? toRaw(row)
  const isSame = (a: unknown, b: unknown): boolean => identify(a) === identify(b)

  function newestCopies(): unknown[] {
    const shown = new Map(items.value.map((row) => [identify(row), row]))
    return chosen.value.flatMap((row) => {
      const id = identify(row)
      if (shown.has(id)) return [shown.get(id)]
      // A row that is missing from one page may be on another.
      return isPaginated ? [row] : []
    })
  }

  const selected = computed({ get: newestCopies, set: (rows) => (chosen.value = rows) })
  const isSelected = (row: unknown): boolean => selected.value.some((other) => isSame(other, row))

  function select(row: unknown): void {
    if (!isSelected(row)) chosen.value = [...selected.value, row]
  }

  function deselect(row: unknown): void {
    chosen.value = chosen.value.filter((other) => !isSame(other, row))
  }

  function clearSelection(): void {
    chosen.value = []
  }

  onScopeChange(clearSelection)

  return {
    selected,
    isSelected,
    select,
    deselect,
    toggleSelect: (row) => (isSelected(row) ? deselect(row) : select(row)),
    clearSelection,
  }
}
