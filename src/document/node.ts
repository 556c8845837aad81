import type { Values } from '../runtime/core/values.ts'
import { display } from './location.ts'

export function isRecord(value: unknown): value is Values {
  return !!value && typeof value === 'object' && !Array.isArray(value)
}

/** YAML 1.1 wrote `true` as `yes` or `on`, and some tools quote it. */
export function meansTrue(text: string): boolean {
  return /^(?:true|yes|on)$/i.test(text)
}

/** A key as a step of a JSON pointer. Few keys need it, and the test is faster than replacing. */
function escapeKey(key: string): string {
  return /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key
}

export function unescapeKey(step: string): string {
  return step.includes('~') ? step.replaceAll('~1', '/').replaceAll('~0', '~') : step
}

/**
 * A value of a document that knows where it stands. Its readers forgive wrong types, as real
 * documents need.
 */
export class Node {
  readonly value: unknown
  readonly file: string
  readonly pointer: string
  /** The nearest schema with an `$id`, this one included, which references may start from. */
  readonly resource?: Node

  constructor(value: unknown, file: string, pointer = '', outer?: Node) {
    this.value = value
    this.file = file
    this.pointer = pointer
    this.resource = typeof this.raw('$id') === 'string' ? this : outer
  }

  get id(): string {
    return `${this.file}#${this.pointer}`
  }

  /** For messages. */
  get place(): string {
    return `${display(this.file)}#${this.pointer}`
  }

  /** The `$ref` that names this node from within its file. */
  get selfReference(): string {
    return `#${this.pointer.replaceAll('%', '%25')}`
  }

  /** Another value in the same place. */
  with(value: unknown): Node {
    return new Node(value, this.file, this.pointer, this.resource)
  }

  get exists(): boolean {
    return this.value != null
  }

  raw(key: string): unknown {
    const { value } = this
    return value && typeof value === 'object' && Object.hasOwn(value, key)
      ? (value as Values)[key]
      : undefined
  }

  get(key: string): Node {
    return new Node(this.raw(key), this.file, `${this.pointer}/${escapeKey(key)}`, this.resource)
  }

  text(key: string): string | undefined {
    const value = this.raw(key)
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined
  }

  flag(key: string): boolean | undefined {
    const value = this.raw(key)
    if (typeof value === 'boolean') return value
    return typeof value === 'string' ? meansTrue(value) : undefined
  }

  texts(key: string): string[] {
    const value = this.raw(key)
    return (Array.isArray(value) ? value : [value])
      .filter((item) => typeof item === 'string' || typeof item === 'number')
      .map(String)
  }

  list(key: string): Node[] {
    const value = this.raw(key)
    if (!Array.isArray(value)) return []
    const parent = this.get(key)
    return value.map((_, index) => parent.get(String(index)))
  }

  entries(): [string, Node][] {
    return isRecord(this.value) ? Object.keys(this.value).map((key) => [key, this.get(key)]) : []
  }
}
