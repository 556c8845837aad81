import type { Style } from '../../core/operation.ts'
import { isPlainObject, mapValues, type Values } from '../../core/values.ts'
import type { Schema } from '../../core/schema.ts'
import { membersOf, type Shape, stated } from '../../core/schemas/index.ts'
import { isInt64 } from '../app-values.ts'
import { MockRefusal } from '../refusal.ts'
import type { Maker } from '../values/maker.ts'

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i
const MAX_BRACKETS = 20

const DELIMITERS: Record<string, string> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
}

export function delimiterOf({ style = '' }: Style): string {
  return DELIMITERS[style] ?? ','
}

/** Text that is not JSON stays text, which the check then names. */
export function parseIfJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

function coerceText({ dialect }: Maker, text: string, shape: Shape): unknown {
  const { type, enum: listed } = shape
  const isBoolean = type === 'boolean' || listed?.every((value) => typeof value === 'boolean')
  if (dialect.booleans && isBoolean && /^[01]$/.test(text)) return text === '1'
  if (isInt64(shape) && !Number.isSafeInteger(Number(text))) return text
  if (listed) return listed.find((value) => String(value) === text) ?? text
  if (type === 'integer' || type === 'number') return NUMBER.test(text) ? Number(text) : text
  if (type === 'boolean') return /^(?:true|false)$/.test(text) ? text === 'true' : text
  return type === 'object' ? parseIfJson(text) : text
}

function toItems(value: unknown): unknown[] {
  if (typeof value === 'string' && value.startsWith('[')) return [parseIfJson(value)].flat()
  const isIndexed = isPlainObject(value) && Object.keys(value).every((key) => /^\d+$/.test(key))
  return isIndexed ? Object.values(value) : [value].flat()
}

/** What each shape has made of each value. Nested unions reach one shape in very many ways. */
type Readings = Map<Shape, Map<unknown, unknown>>

class Coercion {
  private readonly maker: Maker
  private readonly known: Readings = new Map()
  private depth = 0

  constructor(maker: Maker) {
    this.maker = maker
  }

  private readAs(shape: Shape, value: unknown): unknown {
    if (shape.type === 'array')
      return toItems(value).map((item) => this.read(stated(shape, 'items'), item))
    if (typeof value === 'string') return coerceText(this.maker, value, shape)
    if (!isPlainObject(value)) return value
    const members = membersOf(shape)
    const others = stated(shape, 'additional').filter((schema) => schema !== false)
    return mapValues(value, (item, key) => this.read(members.get(key)?.schemas ?? others, item))
  }

  private recall(shape: Shape, value: unknown): unknown {
    const known = this.known.get(shape) ?? new Map<unknown, unknown>()
    this.known.set(shape, known)
    // A single value is a list of one, so lists of lists would wrap it without end.
    if (!known.has(value) && this.depth <= 2 * MAX_BRACKETS) {
      this.depth++
      known.set(value, this.readAs(shape, value))
      this.depth--
    }
    return known.has(value) ? known.get(value) : value
  }

  read(schemas: Schema[], value: unknown): unknown {
    const { maker } = this
    const fits = (reading: unknown): boolean =>
      schemas.every((schema) => !maker.issuesOf(schema, reading, 'request').length)
    const shapes = maker.alternativesOf(schemas)
    const readings = shapes.map((shape) => this.recall(shape, value))
    if (value === '') {
      // A form sends `null` and an empty list as an empty value, which only text can be itself.
      const mayBeText = shapes.some(({ type }) => type !== 'array' && type !== 'binary')
      const empty = mayBeText && readings.some(fits) ? undefined : [null, []].find(fits)
      if (empty !== undefined) return empty
    }
    return readings.length > 1 ? (readings.find(fits) ?? readings[0]) : readings[0]
  }
}

/** URLs and forms hold only text. This gives it the schema's types, where it can be read so. */
export function coerce(maker: Maker, schemas: Schema[], value: unknown): unknown {
  return new Coercion(maker).read(schemas, value)
}

/** Pairs as an object: `a[b]=1` nests, and a name that repeats makes a list. */
export function nest(pairs: Iterable<[string, unknown]>): Values {
  // Without prototypes, `__proto__` is a name like any other.
  const root: Values = Object.create(null)
  for (const [name, value] of pairs) {
    const keys = name.replace(/\[\]$/, '').replaceAll(']', '').split('[')
    if (keys.length > MAX_BRACKETS)
      throw new MockRefusal(400, `A field's name has more than ${MAX_BRACKETS} levels.`)
    const last = keys.pop()!
    let owner = root
    for (const key of keys) {
      if (!isPlainObject(owner[key])) owner[key] = Object.create(null)
      owner = owner[key] as Values
    }
    const earlier = owner[last]
    if (Array.isArray(earlier)) earlier.push(value)
    else owner[last] = earlier === undefined ? value : [earlier, value]
  }
  return root
}
