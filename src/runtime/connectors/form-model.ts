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

/** The values of a form: those that the visitor edits, and those that the API has. */
export class FormModel {
  readonly values: Ref<Values>
  /** The item that is being edited, as the API has it. It tells an emptied field from an empty one. */
  readonly stored: ShallowRef<StoredItem | undefined> = shallowRef()
  readonly #part: FormDefinition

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

  /** Notes that the API now has `saved` for an item. `edited` is that item as the save found it. */
  noteSaved(id: unknown, saved: unknown, edited?: StoredItem): void {
    const shown = this.stored.value
    if (edited) edited.values = this.#withFieldsOf(saved, edited.values)
    if (shown !== edited && shown?.id === String(id)) this.#catchUp(shown, saved)
    triggerRef(this.stored)
  }

  /** An item that was opened again during its save has the old values, and would restore them. */
  #catchUp(item: StoredItem, saved: unknown): void {
    for (const { key } of this.#part.fields.filter(({ key }) => hasField(saved, key))) {
      const [shown, old] = [unwrap(this.values), item.values].map((each) => readField(each, key))
      if (fingerprint(shown) === fingerprint(old)) this.set(key, copy(readField(saved, key)))
    }
    item.values = this.#withFieldsOf(saved, item.values)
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
