import { ref, type Ref, type ShallowRef, shallowRef, triggerRef } from 'vue'
import { copy } from '../app/copy.ts'
import { fingerprint } from '../app/fingerprint.ts'
import { unwrap } from '../app/request/call.ts'
import { readField, withField } from '../core/fields.ts'
import type { Values } from '../core/values.ts'
import { hasField } from './blanks.ts'
import type { FormDefinition } from './definition.ts'
import { withRelatedIds } from './relations.ts'
import { refusedPaths } from './validation.ts'

export interface StoredItem {
  id: string
  values: unknown
}

/** A form at one moment. */
export interface Snapshot {
  item?: StoredItem
  values: unknown
}

/** The values of a form: those that the visitor edits, and those that the API has. */
export class FormModel {
  readonly values: Ref<Values>
  /** The item as the API has it, which shows whether an empty field had a value to clear. */
  readonly stored: ShallowRef<StoredItem | undefined> = shallowRef()
  readonly #part: FormDefinition
  readonly #snapshots = new Set<Snapshot>()

  constructor(part: FormDefinition) {
    this.#part = part
    this.values = ref(this.#wrap(part.defaults ?? {}))
  }

  reset(): void {
    this.values.value = this.#wrap(this.#part.defaults ?? {})
    this.stored.value = undefined
  }

  /** Replaces the values with a copy of an item's editable fields. */
  fill(item: unknown, id: unknown): void {
    const part = this.#part
    const source = copy(this.#wrap(item))
    let values = part.fields.length ? this.#withFieldsOf(source, this.#wrap({})) : source
    values = withRelatedIds(part, values, source)
    // A response may say `null` for a field that a request can only leave out.
    for (const path of refusedPaths(part.schema, values) ?? []) {
      if (readField(values, path) === null) values = withField(values, path, undefined)
    }
    this.stored.value = { id: String(id), values: unwrap(values) }
    this.values.value = values as Values
  }

  set(path: string, value: unknown): void {
    this.values.value = withField(this.values.value, path, value) as Values
  }

  /** Runs a save with the form as it is now, since the form can be another item's when its turn comes. */
  withSnapshot(save: (snapshot: Snapshot) => Promise<unknown>): Promise<unknown> {
    const snapshot = { item: this.stored.value, values: unwrap(this.values.value) }
    this.#snapshots.add(snapshot)
    return save(snapshot).finally(() => this.#snapshots.delete(snapshot))
  }

  /** Notes that the API now has `saved` for an item. `edited` is that item as the save found it. */
  noteSaved(id: unknown, saved: unknown, edited?: StoredItem): void {
    // An item that was opened again during its save has the old values, and would restore them.
    const isBehind = (item?: StoredItem): boolean => item !== edited && item?.id === String(id)
    const shown: Snapshot = { item: this.stored.value, values: this.values.value }
    const behind = [shown, ...this.#snapshots].filter(({ item }) => isBehind(item))
    for (const snapshot of behind) snapshot.values = this.#caughtUp(snapshot, saved)
    for (const item of [edited, ...behind.map(({ item }) => item)]) {
      if (item) item.values = this.#withFieldsOf(saved, item.values)
    }
    this.values.value = shown.values as Values
    triggerRef(this.stored)
  }

  /** A snapshot's values, with what was saved in each field that the visitor has not touched. */
  #caughtUp({ item, values }: Snapshot, saved: unknown): unknown {
    const [typed, old] = [unwrap(values), item?.values]
    return this.#part.fields
      .filter(({ key }) => hasField(saved, key))
      .filter(({ key }) => fingerprint(readField(typed, key)) === fingerprint(readField(old, key)))
      .reduce((result, { key }) => withField(result, key, copy(readField(saved, key))), values)
  }

  #wrap(values: unknown): Values {
    const { wrapper } = this.#part
    return unwrap(wrapper ? { [wrapper]: values } : values) as Values
  }

  /** A copy of `target` with each of the form's fields that `source` has. */
  #withFieldsOf(source: unknown, target: unknown): unknown {
    return this.#part.fields
      .filter(({ key }) => hasField(source, key))
      .reduce((result, { key }) => withField(result, key, readField(source, key)), target)
  }
}
