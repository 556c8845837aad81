import type { Faker } from '@faker-js/faker'
import type { Issue } from '../../core/check.ts'
import type { Schema } from '../../core/schema.ts'
import type { Direction, Shape } from '../../core/schemas/index.ts'

/** Where a value goes, and what is known of it. */
export interface Spot {
  /** For messages. */
  place: string
  /** The property that holds it, in snake_case. */
  name: string
  /** What it is a property of, in snake_case. */
  owner: string
  /** The schemas of the values that it is inside, which show where one contains itself. */
  trail: Schema[][]
  /** A value to keep, as far as it fits. */
  given?: unknown
  /** Whether a given object also gets the optional properties that it lacks. */
  fills?: boolean
  /** Whether the document's examples come before made-up values. */
  prefersExamples: boolean
}

/** From here on a value ends as soon as its schema allows. */
export function isDeep({ trail }: Spot): boolean {
  return trail.length > 12
}

/** What the makers of each kind of value draw on. */
export interface Source {
  faker: Faker
  now: Date
  /** How many rows a resource has, so that a made-up `ownerId` names one. */
  count: number
  /** Whether the value has grown so large that optional parts are left out. */
  isFull: boolean
  /** How often a union has tried another member, and how often that threw away such tries. */
  retries: { all: number; nested: number }
  make: (schemas: Schema[], spot: Spot) => unknown
  shapeOf: (schemas: Schema[]) => Shape
  fits: (schemas: Schema[], value: unknown) => boolean
  fitsLoosely: (schema: Schema, value: unknown) => boolean
  issuesOf: (schema: Schema, value: unknown, direction: Direction) => Issue[]
}

/**
 * Stands in for a value that cannot be made. It is returned and not thrown, since the caller can
 * usually try something else.
 */
export class Impasse {
  readonly place: string
  readonly reason: string

  constructor({ place }: Spot, reason: string) {
    this.place = place
    this.reason = reason
  }
}

export function toSnake(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[^a-z\d]+/gi, '_')
    .toLowerCase()
}
