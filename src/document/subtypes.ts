import { UserError } from '../errors.ts'
import {
  addTo,
  ingredients,
  isSentIn,
  isUnknown,
  possibleProperties,
  preOrder,
  propertiesOf,
  resolveSchema,
  type Schemas,
  schemasIn,
} from '../runtime/core/schemas/index.ts'
import { asOptional } from './combine.ts'
import {
  type Discriminator,
  mappedTo,
  type Origins,
  spelledAs,
  tagMember,
  tagsOf,
} from './discriminators.ts'
import { LIMITS } from './limits.ts'
import type { Property, Schema } from './model.ts'
import type { UntypedKeywords } from './untyped.ts'

/**
 * Which schemas extend which with `allOf`. It is noted first, since merging erases each `allOf`.
 */
export interface Family {
  children: Map<string, string[]>
  /** The discriminators that stand without a `oneOf`, by their schema's name. */
  bases: Map<string, Discriminator>
}

/** A schema and the inline parts of its `allOf`. */
function inlinePartsOf(schema: Schema): Schema[] {
  return [...preOrder([schema], ({ allOf = [] }) => allOf)]
}

/** A discriminator may stand in one part of an `allOf`, and its `oneOf` in another. */
export function joinDiscriminators(schemas: Schemas): void {
  for (const schema of schemas.values()) {
    const union = inlinePartsOf(schema).find((part) => part.anyOf)
    const holder = inlinePartsOf(schema).find((part) => part.discriminator && !part.anyOf)
    if (!union || !holder || union.discriminator) continue
    union.discriminator = holder.discriminator
    delete holder.discriminator
  }
}

/** Takes the discriminators of base schemas out of the model. */
export function findFamily(schemas: Schemas, origins: Origins): Family {
  const family: Family = { children: new Map(), bases: new Map() }
  for (const [name, schema] of schemas) {
    const parts = inlinePartsOf(schema)
    const isAlias = !!schema.ref && !origins.get(name)!.hasAllOf
    for (const { ref } of isAlias ? [] : parts) {
      if (ref) addTo(family.children, ref, name)
    }
    const holder = parts.find((part) => part.discriminator && !part.anyOf)
    if (!holder) continue
    family.bases.set(name, holder.discriminator!)
    delete holder.discriminator
  }
  return family
}

/**
 * The schemas that extend a base, at any distance. The search stops at one with another
 * discriminator.
 */
function descendantsOf(base: string, property: string, { children, bases }: Family): string[] {
  const found = new Set(children.get(base))
  for (const name of found) {
    if ((bases.get(name)?.property ?? property) !== property) continue
    for (const child of children.get(name) ?? []) found.add(child)
  }
  return [...found]
}

function refuseDeepFamily(base: string, { children }: Family): void {
  let generation = new Set(children.get(base))
  for (let depth = 1; generation.size; depth++) {
    if (depth > LIMITS.subtypeDepth) {
      throw new UserError(
        `The subtypes of ${base} go more than ${LIMITS.subtypeDepth} generations deep. ` +
          'Have them extend it more directly, or list them in a oneOf.',
      )
    }
    generation = new Set([...generation].flatMap((name) => children.get(name) ?? []))
  }
}

/** The base with the values that stand for itself: those mapped to it, or to no other schema. */
function baseMember(
  base: string,
  members: Schema[],
  discriminator: Discriminator,
  schemas: Schemas,
  origins: Origins,
): Schema[] {
  const { property, mapping, fallback } = discriminator
  if (fallback === base) return [{ ref: base }]
  const claimed = new Set(members.flatMap((member) => tagsOf(member, property, schemas) ?? []))
  const unclaimed = (tagsOf({ ref: base }, property, schemas) ?? [])
    .filter((tag) => !claimed.has(tag))
    .map((tag): [string, string] => [String(tag), base])
  const own = [...mapping, ...unclaimed].filter(([, target]) => target === base)
  if (!own.length) return []
  return [tagMember({ ref: base }, { ...discriminator, mapping: own }, schemas, origins)]
}

/**
 * A child may describe what its base leaves as a free-form object. TypeScript takes no interface
 * for an index signature, so the member keeps the base's property too, and still is a base.
 */
function keepAssignable(member: Schema, base: string, schemas: Schemas): Schema {
  const isFreeForm = ({ schema }: Property): boolean => {
    const { type, properties, additional } = resolveSchema(schema, schemas)
    return type === 'object' && additional !== false && (!!additional || !properties?.length)
  }
  const own = new Map(propertiesOf(member, schemas).map(({ name, schema }) => [name, schema]))
  const isRedeclared = ({ name, schema }: Property): boolean =>
    own.has(name) && own.get(name) !== schema
  const properties = propertiesOf({ ref: base }, schemas).filter(isFreeForm).filter(isRedeclared)
  return properties.length ? { allOf: [{ type: 'object', properties }, member] } : member
}

/** Gives each base the union of the schemas that its discriminator selects. */
class Hierarchy {
  private readonly family: Family
  private readonly schemas: Schemas
  private readonly origins: Origins

  constructor(family: Family, schemas: Schemas, origins: Origins) {
    this.family = family
    this.schemas = schemas
    this.origins = origins
  }

  /** A schema with its tag, or nothing if no value of the base's property selects it. */
  private memberFor(name: string, base: string, discriminator: Discriminator): Schema[] {
    const { schemas } = this
    const member = tagMember({ ref: name }, discriminator, schemas, this.origins)
    const allowed = tagsOf({ ref: base }, discriminator.property, schemas)
    const tags = tagsOf(member, discriminator.property, schemas)
    const isSelected = !!member.allOf || !allowed || allowed.length !== tags?.length
    // An enum with one value leaves nothing to narrow, and still names its subtype.
    const isNamed = allowed && spelledAs([this.origins.get(name)!.tag], allowed).length > 0
    const isMapped = mappedTo(name, discriminator).length > 0
    if (!isSelected && !isNamed && !isMapped && name !== discriminator.fallback) return []
    return [keepAssignable(member, base, schemas)]
  }

  /** Gives a base its `subtypes`, and the same to each schema between it and the leaves. */
  settle(base: string, written: Discriminator): void {
    const { family, schemas, origins } = this
    const descendants = descendantsOf(base, written.property, family)
    const lower = descendants
      .flatMap((name) => family.bases.get(name) ?? [])
      .filter(({ property }) => property === written.property)
    const mapping = [written, ...lower].flatMap((each) => each.mapping)
    const discriminator = { ...written, mapping }

    const members = new Map(
      descendants.map((name) => [name, this.memberFor(name, base, discriminator)]),
    )
    // A mapping may name a schema that repeats the base's properties, and does not extend it.
    for (const [, name] of written.mapping) {
      if (!name || name === base || members.has(name)) continue
      const tagged = this.memberFor(name, base, discriminator)
      members.set(
        name,
        tagged.map((member) => ({ allOf: [{ ref: base }, member] })),
      )
    }
    const all = [...members.values()].flat()
    if (!all.length) return
    this.assign(base, [...all, ...baseMember(base, all, discriminator, schemas, origins)])

    for (const name of descendants) {
      const isOwnBase = (family.bases.get(name)?.property ?? written.property) !== written.property
      const below = descendantsOf(name, written.property, family)
      const others = isOwnBase ? [] : below.flatMap((each) => members.get(each) ?? [])
      if (others.length) this.assign(name, [...members.get(name)!, ...others])
    }
  }

  private assign(name: string, members: Schema[]): void {
    this.schemas.get(name)!.subtypes = { anyOf: members }
    // A set's loop also visits what is added on the way.
    const parts = new Set(members.flatMap(ingredients))
    for (const part of parts) {
      part.exact = true
      for (const inner of ingredients(this.schemas.get(part.ref!)!)) parts.add(inner)
    }
  }
}

/** A reference to a base with a discriminator stands for any of the schemas that extend it. */
export function settleSubtypes(
  family: Family,
  outermost: Schema[],
  schemas: Schemas,
  origins: Origins,
  untyped: UntypedKeywords,
): void {
  const hierarchy = new Hierarchy(family, schemas, origins)
  const bases = [...family.bases].filter(([name]) => !resolveSchema({ ref: name }, schemas).anyOf)
  // Generators repeat a base's discriminator in its children.
  const inheriting = new Map<string, Set<string>>()
  for (const [name, { property }] of bases) {
    refuseDeepFamily(name, family)
    const heirs = inheriting.get(property) ?? new Set()
    inheriting.set(property, heirs)
    if (!heirs.has(name)) for (const heir of descendantsOf(name, property, family)) heirs.add(heir)
  }
  for (const [name, discriminator] of bases) {
    const isMappedLeaf = !family.children.has(name) && mappedTo(name, discriminator).length > 0
    if (isMappedLeaf || inheriting.get(discriminator.property)!.has(name)) continue
    hierarchy.settle(name, discriminator)
    const offersChoice = family.children.has(name) || discriminator.mapping.length > 0
    if (offersChoice && !schemas.get(name)!.subtypes) untyped.add('discriminator', discriminator)
  }
  if (!bases.length) return
  for (const { allOf = [] } of schemasIn(outermost))
    for (const part of allOf) if (part.ref && schemas.get(part.ref)!.subtypes) part.exact = true
}

/**
 * What a request takes for a base: its own properties, and those of its subtypes as optional. That
 * keeps it one object, which a form can fill in any order.
 */
export function withSubtypeProperties(base: Schema, schemas: Schemas): Schema {
  const { subtypes, ...own } = base
  if (!subtypes) return base
  const isSent = (property: Property): boolean => isSentIn('request', property, schemas)
  const variants = possibleProperties(subtypes, schemas).filter(isSent)
  const added = asOptional(variants, propertiesOf(own, schemas), schemas)
  if (isUnknown(own) || !added.length) return own
  if (own.type !== 'object') return { allOf: [own, { type: 'object', properties: added }] }
  const replaced = new Set(added.map(({ name }) => name))
  const kept = own.properties?.filter(({ name }) => !replaced.has(name))
  return { ...own, properties: [...(kept ?? []), ...added] }
}
