import type { Faker } from '@faker-js/faker'
import { faker as english } from '@faker-js/faker/locale/en'
import { Checker, type Issue } from '../../core/check.ts'
import type { Schema } from '../../core/schema.ts'
import {
  alternativeShapesOf,
  type Direction,
  type Schemas,
  type Shape,
  shapeOf,
  stated,
} from '../../core/schemas/index.ts'
import { isContainer, isPlainObject } from '../../core/values.ts'
import type { Dialect } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import { makeArray } from './arrays.ts'
import { withOfflineImages } from './images.ts'
import { numbersFor } from './numbers.ts'
import { makeObject } from './objects.ts'
import { Impasse, isDeep, type Source, type Spot, toSnake } from './spot.ts'
import { textsFor } from './texts.ts'
import { makeOneOf } from './unions.ts'

/** After this many made-up values, optional objects and lists are left out. */
const FULL_AT = 600
/** After this many, the schema counts as one that nothing satisfies. */
const GIVE_UP_AT = 50_000
const MAX_DEPTH = 250
/** A longer enum is entered at a random place, since shuffling it for each value is slow. */
const MAX_SHUFFLED = 1000
const TOO_LARGE = `it takes more than the limit of ${GIVE_UP_AT} values`

export interface Order extends Partial<Pick<Spot, 'given' | 'fills' | 'prefersExamples'>> {
  /** Equal keys give equal values. */
  key: string
  /** What the value is, for messages. */
  place: string
  name?: string
  owner?: string
}

/** FNV-1a. */
function hash(text: string): number {
  let sum = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193)
  return sum >>> 0
}

function isSameList(a: Schema[], b: Schema[]): boolean {
  return a.length === b.length && a.every((schema, index) => schema === b[index])
}

function* startingAt(start: number, values: unknown[]): Generator<unknown> {
  for (let step = 0; step < values.length; step++) yield values[(start + step) % values.length]
}

/** Makes values that satisfy schemas. */
export class Maker implements Source {
  // Our own instance, since the app may use and seed the shared one. Faker's index, which exports
  // the class, would load every language.
  readonly faker = new (english.constructor as typeof Faker)({ locale: english.rawDefinitions })
  readonly now: Date
  readonly count: number
  readonly dialect: Dialect
  private readonly seed: number
  private readonly schemas: Schemas
  /** Stored rows never change, so each is fitted to a schema only once. */
  private readonly fitted = new WeakMap<Schema, WeakMap<object, unknown>>()
  /** Kept while one value is made. Each union checks all that is inside it, which never changes. */
  private checkers?: Record<'loose' | 'strict', Checker>
  private steps = 0
  retries = { all: 0, nested: 0 }

  constructor(
    schemas: Schemas,
    settings: { seed: number; count: number; now: Date },
    dialect: Dialect = {},
  ) {
    this.dialect = dialect
    this.schemas = schemas
    this.seed = settings.seed
    this.count = settings.count
    this.now = settings.now
  }

  get isFull(): boolean {
    return this.steps > FULL_AT
  }

  shapeOf(schemas: Schema[]): Shape {
    return shapeOf(schemas, this.schemas)
  }

  /** The shape of each alternative, or without any the schemas' own. */
  alternativesOf(schemas: Schema[]): Shape[] {
    return alternativeShapesOf(schemas, this.schemas)
  }

  issuesOf(schema: Schema, value: unknown, direction: Direction): Issue[] {
    const kept = direction === 'response' ? this.checkers?.loose : undefined
    return (kept ?? new Checker(this.schemas, direction)).issuesOf(schema, value)
  }

  /** As the types see it, where a value may fit several members of a `oneOf`. */
  fitsLoosely(schema: Schema, value: unknown): boolean {
    return !this.issuesOf(schema, value, 'response').length
  }

  fits(schemas: Schema[], value: unknown): boolean {
    const checker = this.checkers?.strict ?? new Checker(this.schemas, 'response', true)
    return schemas.every((schema) => !checker.issuesOf(schema, value).length)
  }

  /** A value for a reply. Throws a 500 that names the place where there is none. */
  create(schemas: Schema[], order: Order): unknown {
    const { key, name = '', owner = '', prefersExamples = false, ...rest } = order
    this.faker.seed(hash(`${this.seed} ${key}`))
    this.steps = 0
    this.retries = { all: 0, nested: 0 }
    this.checkers = {
      loose: new Checker(this.schemas, 'response'),
      strict: new Checker(this.schemas, 'response', true),
    }
    const spot = { ...rest, name: toSnake(name), owner: toSnake(owner), prefersExamples, trail: [] }
    const value = this.make(schemas, spot)
    this.checkers = undefined
    if (!(value instanceof Impasse)) return value
    throw new MockRefusal(
      500,
      `The mock found no value for ${value.place}: ${value.reason}. ` +
        'Correct the schema, or give it a valid example.',
    )
  }

  make(schemas: Schema[], spot: Spot): unknown {
    const { given } = spot
    if (given !== undefined && !isContainer(given) && this.fits(schemas, given)) return given
    const [only] = schemas
    const isRow = only && schemas.length === 1 && isPlainObject(given) && spot.place.endsWith(']')
    if (!isRow || spot.fills) return this.makeAnew(schemas, spot)

    if (!this.fitted.has(only)) this.fitted.set(only, new WeakMap())
    const known = this.fitted.get(only)!
    if (!known.has(given)) known.set(given, this.makeAnew(schemas, spot))
    return known.get(given)
  }

  private makeAnew(schemas: Schema[], spot: Spot): unknown {
    const shape = this.shapeOf(schemas)
    const isGiven = isContainer(spot.given)
    if (!isGiven && ++this.steps > GIVE_UP_AT) return new Impasse(spot, TOO_LARGE)
    if (!isGiven && isDeep(spot) && shape.type === 'object' && this.fits(schemas, null)) return null
    const example =
      spot.prefersExamples && !isGiven ? this.exampleOf(schemas, shape, spot) : undefined
    if (example !== undefined) return example

    // An example that only fits too many members of a `oneOf` can be mended.
    const isMendable = (each: unknown): boolean =>
      schemas.every((schema) => this.fitsLoosely(schema, each))
    const near =
      spot.prefersExamples && !isGiven && shape.examples.filter(isContainer).find(isMendable)
    if (near)
      return this.makeAnew(schemas, {
        ...spot,
        given: withOfflineImages(this.faker, near, '', ''),
        fills: false,
      })

    const isCircle =
      !isGiven && schemas.length > 0 && spot.trail.some((outer) => isSameList(outer, schemas))
    const trail = [...spot.trail, isGiven ? [] : schemas]
    let value: unknown
    if (isCircle) value = new Impasse(spot, 'it must contain itself without end')
    else if (trail.length <= MAX_DEPTH) value = this.makeShaped(schemas, shape, { ...spot, trail })
    else value = new Impasse(spot, `it lies deeper than the limit of ${MAX_DEPTH} levels`)
    if (!(value instanceof Impasse)) return value

    if (shape.name && !isCircle && value.place === spot.place)
      return this.lastResort(
        schemas,
        shape,
        spot,
        new Impasse(spot, `${value.reason} (${shape.name})`),
      )
    return this.lastResort(schemas, shape, spot, value)
  }

  private lastResort(schemas: Schema[], shape: Shape, spot: Spot, impasse: Impasse): unknown {
    return this.fits(schemas, null) ? null : (this.exampleOf(schemas, shape, spot) ?? impasse)
  }

  private exampleOf(schemas: Schema[], { examples }: Shape, { name, owner }: Spot): unknown {
    const example = examples.find((each) => this.fits(schemas, each))
    if (example === undefined) return undefined
    const offline = withOfflineImages(this.faker, example, name, owner)
    return this.fits(schemas, offline) ? offline : example
  }

  private makeShaped(schemas: Schema[], shape: Shape, spot: Spot): unknown {
    if (shape.type === 'never') return new Impasse(spot, 'it allows no type')
    if (shape.unions.length) return this.makeUnion(schemas, shape, spot)
    if (shape.type === 'object') return makeObject(this, shape, spot)
    if (shape.type === 'array') return makeArray(this, shape, spot)
    if (!shape.type && !shape.enum && isContainer(spot.given)) return spot.given

    // The unions are the caller's to check.
    const rules = shape.parts.map(({ ref: _ref, allOf: _all, anyOf: _any, ...own }) => own)
    if (spot.given !== undefined && this.fits(rules, spot.given)) return spot.given
    for (const value of this.scalarsFor(shape, spot)) if (this.fits(rules, value)) return value
    const [pattern] = stated(shape, 'pattern')
    return new Impasse(spot, `nothing fits its ${pattern ? `pattern ${pattern}` : 'limits'}`)
  }

  /** `settled` are the unions of which a member is among `schemas` already. */
  private makeUnion(
    schemas: Schema[],
    { unions: [union, ...others], type }: Pick<Shape, 'unions' | 'type'>,
    spot: Spot,
    settled: Schema[] = [],
  ): unknown {
    const nowSettled = [...settled, union!]
    return makeOneOf(this, union!, spot, (member, at) => {
      if (++this.steps > GIVE_UP_AT) return new Impasse(spot, TOO_LARGE)
      const narrowed = [member, ...schemas]
      // The whole shape is worked out only once every choice is made.
      const own = this.shapeOf([member, { type }])
      const unions = [...new Set([...own.unions, ...others])].filter(
        (it) => !nowSettled.includes(it),
      )
      return unions.length && own.type !== 'never'
        ? this.makeUnion(narrowed, { unions, type: own.type }, at, nowSettled)
        : this.makeShaped(narrowed, { ...this.shapeOf(narrowed), unions }, at)
    })
  }

  private scalarsFor(shape: Shape, spot: Spot): Iterable<unknown> {
    if (shape.enum && shape.enum.length > MAX_SHUFFLED)
      return startingAt(this.faker.number.int(shape.enum.length - 1), shape.enum)
    if (shape.enum) return this.faker.helpers.shuffle(shape.enum)
    if (shape.type === 'null') return [null]
    if (shape.type === 'boolean') return [this.faker.datatype.boolean()]
    const isNumeric = shape.type === 'integer' || shape.type === 'number'
    return isNumeric ? numbersFor(this, shape, spot) : textsFor(this, shape, spot)
  }
}
