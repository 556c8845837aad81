import { kindOf, mergedOf, type Schemas } from '../runtime/core/schemas/index.ts'
import type { Schema } from '../document/model.ts'
import { align } from './align.ts'

/** Likeness is worked out for every old variant against every new one, up to this many pairs. */
const MAX_CANDIDATES = 40_000

/** What two variants are matched by. */
interface Traits {
  variant: Schema
  /** Its place in the union. */
  index: number
  kind: string
  /** The values of its enum properties, which tell the members of a tagged union apart. */
  tags: string[]
  all: Set<string>
  /** `all` as text, so that two variants with the same traits have the same signature. */
  signature: string
}

function traitsOf(variant: Schema, index: number, schemas: Schemas): Traits {
  const value = mergedOf(variant, schemas)
  const { format, pattern, items, properties = [] } = value
  const kind = kindOf(variant, schemas).replace('integer', 'number')
  const itemKind = items && kindOf(items, schemas)
  const tags = properties.flatMap(
    ({ name, schema }) => mergedOf(schema, schemas).enum?.map((tag) => `tag ${name} ${tag}`) ?? [],
  )
  const all = new Set([
    `kind ${kind}`,
    `exact ${kindOf(variant, schemas)} ${format} ${pattern} ${itemKind}`,
    ...(value.enum ?? []).map((item) => `value ${item}`),
    ...properties.map(({ name }) => `has ${name}`),
    ...tags,
  ])
  return { variant, index, kind, tags, all, signature: JSON.stringify([...all].sort()) }
}

/** The share of their traits that two variants have in common, or nothing if they are unrelated. */
function likenessOf(a: Traits, b: Traits, haveSameName: boolean): number | undefined {
  if (a.kind !== b.kind) return undefined
  const shared = [...a.all].filter((trait) => b.all.has(trait)).length
  const likeness = shared / (a.all.size + b.all.size - shared)
  if (haveSameName) return likeness
  const bothTagged = a.tags.length > 0 && b.tags.length > 0
  if (bothTagged && !a.tags.some((tag) => b.all.has(tag))) return undefined
  return a.kind === 'object' && likeness < 0.5 ? undefined : likeness
}

/** The variants that have a partner, and those that have none yet. */
interface Pairing {
  pairs: [Traits, Traits][]
  before: Traits[]
  after: Traits[]
}

/** Pairs the variants that have equal keys. One without a key stays alone. */
function pairByKey(pairing: Pairing, keyOf: (traits: Traits) => string | undefined): void {
  const { before, after } = pairing
  pairing.before = []
  pairing.after = []
  align(before, after, (traits, isOld) => keyOf(traits) ?? `alone ${isOld}`, {
    removed: (traits) => pairing.before.push(traits),
    added: (traits) => pairing.after.push(traits),
    both: (from, to) => pairing.pairs.push([from, to]),
  })
}

function pairByLikeness(pairing: Pairing): void {
  const candidates: { from: Traits; to: Traits; score: number }[] = []
  for (const from of pairing.before) {
    for (const to of pairing.after) {
      const haveSameName = !!from.variant.ref && from.variant.ref === to.variant.ref
      const likeness = likenessOf(from, to, haveSameName)
      if (likeness === undefined) continue
      const tieBreak = (haveSameName ? 0.001 : 0) + (from.index === to.index ? 0.0001 : 0)
      candidates.push({ from, to, score: likeness + tieBreak })
    }
  }
  const used = new Set<Traits>()
  for (const { from, to } of candidates.sort((a, b) => b.score - a.score)) {
    if (used.has(from) || used.has(to)) continue
    used.add(from).add(to)
    pairing.pairs.push([from, to])
  }
}

/**
 * Pairs old variants with the new ones that are most alike. Names only break ties, since a rename
 * changes nothing on the wire.
 */
export function pairVariants(
  before: Schema[],
  after: Schema[],
  [old, next]: [Schemas, Schemas],
): { pairs: [Schema, Schema][]; removed: number; added: number } {
  const pairing: Pairing = {
    pairs: [],
    before: before.map((variant, index) => traitsOf(variant, index, old)),
    after: after.map((variant, index) => traitsOf(variant, index, next)),
  }
  pairByKey(pairing, ({ signature, variant: { ref } }) => ref && `${signature} ${ref}`)
  pairByKey(pairing, ({ signature, index }) => `${signature} ${index}`)
  pairByKey(pairing, ({ signature }) => signature)

  // Scoring each pair would be too slow where most members of a wide union have changed, so those
  // are paired by name, tag and kind.
  const isTooWide = (): boolean => pairing.before.length * pairing.after.length > MAX_CANDIDATES
  if (isTooWide()) pairByKey(pairing, ({ kind, variant: { ref } }) => ref && `${kind} ${ref}`)
  if (isTooWide()) pairByKey(pairing, ({ tags }) => (tags.length ? tags.join() : undefined))
  if (isTooWide()) pairByKey(pairing, ({ kind }) => kind)
  if (!isTooWide()) pairByLikeness(pairing)

  const pairs = pairing.pairs
    .sort(([a], [b]) => a.index - b.index)
    .map(([from, to]): [Schema, Schema] => [from.variant, to.variant])
  return { pairs, removed: before.length - pairs.length, added: after.length - pairs.length }
}
