import { UserError } from '../../errors.ts'
import { isContainer, type Values } from '../../runtime/core/values.ts'
import { LIMITS } from '../limits.ts'
import { isRecord } from '../node.ts'
import { unshared } from '../parse.ts'
import { findPaths, findValues } from './json-path.ts'
import type { Path } from './lines.ts'
import type { Action } from './read.ts'

type Warn = (message: string) => void

/** The keys of the selected values, by the object or list that holds them. */
type Selection = Map<Values, Set<string | number>>

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return 'a list'
  return isRecord(value) ? 'an object' : 'a single value'
}

function select(document: unknown, { target, placeOf }: Action): Selection {
  const selection: Selection = new Map()
  for (const keys of findPaths(document, target)) {
    const last = keys.pop()
    if (last === undefined)
      throw new UserError(`${placeOf('target')} selects the whole document. Select a part of it.`)
    const holder = keys.reduce((value, key) => value[key] as Values, document as Values)
    selection.set(holder, (selection.get(holder) ?? new Set<string | number>()).add(last))
  }
  return selection
}

/** An assignment to `__proto__` would set the prototype. Each place gets a copy of its own. */
function put(holder: object, key: string | number, value: unknown): void {
  const property = { value: unshared(value), enumerable: true, writable: true, configurable: true }
  Object.defineProperty(holder, key, property)
}

function append(list: unknown[], value: unknown): void {
  for (const item of Array.isArray(value) ? value : [value]) list.push(unshared(item))
}

function remove(selection: Selection): void {
  for (const [holder, keys] of selection) {
    if (Array.isArray(holder))
      for (const index of ([...keys] as number[]).sort((a, b) => b - a)) holder.splice(index, 1)
    else for (const key of keys) Reflect.deleteProperty(holder, key)
  }
}

/** Applies the actions of overlays to one document, in place. */
export class Editor {
  private readonly document: unknown
  private readonly warn: Warn
  private added = 0

  constructor(document: unknown, warn: Warn) {
    this.document = document
    this.warn = warn
  }

  /** Copies of copies double a document with each action. */
  private count(value: unknown, times: number, action: Action, depth = 0): void {
    this.added += times
    if (this.added > LIMITS.overlaidValues || depth > LIMITS.depth)
      throw new UserError(
        `${action.placeOf()} takes what overlays add past ${LIMITS.overlaidValues} values or ` +
          `${LIMITS.depth} levels. Use $ref for what repeats.`,
      )
    if (isContainer(value))
      for (const item of Object.values(value)) this.count(item, times, action, depth + 1)
  }

  private merge(target: unknown, value: unknown, action: Action, path: Path): void {
    if (isRecord(target) && isRecord(value)) {
      for (const [key, item] of Object.entries(value)) {
        const isSet =
          !Object.hasOwn(target, key) || !(isContainer(target[key]) || isContainer(item))
        if (isSet) put(target, key, item)
        else this.merge(target[key], item, action, [...path, key])
      }
      return
    }
    // Only a list that is the target itself takes a single item.
    if (Array.isArray(target) && (Array.isArray(value) || !path.length))
      return append(target, value)

    const place = action.copy ? action.placeOf('copy') : action.placeOf('update', ...path)
    const where = path.length ? `"${path.join('.')}" of ${action.target}` : action.target
    // The specification's own example has such an empty key.
    if (value === null && path.length)
      return this.warn(`${place} leaves ${where} as it is. To drop it, use "remove: true".`)
    throw new UserError(
      `${place} gives ${kindOf(value)} for ${where}, which is ${kindOf(target)}. ` +
        `Give ${kindOf(target)}, or remove it in an earlier action and add it to its parent.`,
    )
  }

  private valueOf({ copy, update, placeOf }: Action): unknown {
    if (copy === undefined) return update
    const found = findValues(this.document, copy)
    if (found.length === 1) return found[0]
    throw new UserError(
      `${placeOf('copy')} copies ${copy}, which matches ${found.length} values. Select exactly one.`,
    )
  }

  /** Returns whether the target matched. */
  private update(action: Action): boolean {
    const targets = findValues(this.document, action.target)
    if (!targets.length) return false
    const kinds = [...new Set(targets.map(kindOf))]
    if (kinds.length > 1)
      throw new UserError(
        `${action.placeOf('target')} has the target ${action.target}, which selects ` +
          `${kinds.join(' and ')}. Narrow it to one kind.`,
      )
    const given = this.valueOf(action)
    this.count(given, targets.length, action)
    // What is copied may be among the targets, and so change on the way.
    const value = unshared(given)
    if (isContainer(targets[0]) || isContainer(value))
      for (const target of new Set(targets)) this.merge(target, value, action, [])
    else
      for (const [holder, keys] of select(this.document, action))
        for (const key of keys) put(holder, key, value)
    return true
  }

  private remove(action: Action): boolean {
    const selection = select(this.document, action)
    remove(selection)
    return selection.size > 0
  }

  apply(action: Action): void {
    const { target, placeOf } = action
    if (!action.remove && action.update === undefined && action.copy === undefined)
      return this.warn(`${placeOf()} does nothing. Give it "update", "copy" or "remove: true".`)
    if (action.remove ? this.remove(action) : this.update(action)) return
    this.warn(
      `${placeOf('target')} has the target ${target}, which matches nothing. ` +
        'Correct it, or drop the action if the document no longer needs it.',
    )
  }
}
