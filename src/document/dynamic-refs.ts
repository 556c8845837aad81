import { UserError } from '../errors.ts'
import {
  childrenOf,
  fingerprintOf,
  leadsTo,
  reachableFrom,
  type Schemas,
} from '../runtime/core/schemas/index.ts'
import type { Origins } from './discriminators.ts'
import { LIMITS } from './limits.ts'
import type { Schema } from './model.ts'
import { claimName, toPascal } from './names.ts'
import { refuseRepetition } from './schema-limits.ts'
import type { UntypedKeywords } from './untyped.ts'

/** What each `$dynamicAnchor` stands for. */
type Scope = Map<string, Schema>

/**
 * A schema with a `$dynamicRef` is a template. Where it is used with other bindings than its own,
 * it gets a copy: `Page` with `row` bound to `Pet` is `PageOfPet`.
 */
class Binder {
  /** The places of the references that something has bound. */
  readonly bound = new Set<string>()
  /** For each outermost schema, the places of those that nothing binds there. */
  readonly unbound: [root: Schema, place: string][] = []
  private readonly copies = new Map<string, string>()
  /** Copies are bound later, so that a long chain of them takes no stack. */
  private readonly waiting: [copy: Schema, scope: Scope][] = []
  private readonly finders = new Map<string, (schema: Schema) => boolean>()
  private readonly taken: Set<string>
  private readonly templates: Schemas
  private readonly schemas: Schemas
  private readonly origins: Origins

  constructor(schemas: Schemas, origins: Origins) {
    this.templates = structuredClone(schemas)
    this.taken = new Set(schemas.keys())
    this.schemas = schemas
    this.origins = origins
  }

  /** Whether a template depends on an anchor, at any depth. */
  private needs(template: Schema, anchor: string): boolean {
    if (!this.finders.has(anchor)) {
      const finder = leadsTo<Schema>(
        ({ dynamicRef }) => dynamicRef?.name === anchor,
        (each) => [...childrenOf(each), ...(each.ref ? [this.templates.get(each.ref)!] : [])],
      )
      this.finders.set(anchor, finder)
    }
    return this.finders.get(anchor)!(template)
  }

  private nameFor(ref: string, scope: Scope): string {
    const template = this.templates.get(ref)
    if (!template) return ref
    const own = new Map(template.dynamicAnchors)
    const isOwn = (name: string, schema: Schema): boolean =>
      own.has(name) &&
      fingerprintOf(schema, this.schemas) === fingerprintOf(own.get(name)!, this.schemas)
    const changed = [...scope].filter(
      ([name, schema]) => this.needs(template, name) && !isOwn(name, schema),
    )
    if (!changed.length) return ref

    const key = JSON.stringify([ref, changed])
    if (!this.copies.has(key)) {
      if (this.copies.size >= LIMITS.boundTemplates) {
        throw new UserError(
          `${ref} and other schemas with a $dynamicRef are bound in more than ` +
            `${LIMITS.boundTemplates} ways. Use $ref for some of them.`,
        )
      }
      const words = changed.map(([name, schema]) => schema.ref ?? toPascal(schema.type ?? name))
      const name = claimName(`${ref}Of${words.join('And')}`, this.taken)
      const copy = structuredClone(template)
      this.copies.set(key, name)
      this.schemas.set(name, copy)
      this.origins.set(name, this.origins.get(ref)!)
      this.waiting.push([copy, new Map(changed)])
    }
    return this.copies.get(key)!
  }

  private fill(schema: Schema, scope: Scope, root: Schema): void {
    const { name, place } = schema.dynamicRef!
    delete schema.dynamicRef
    if (!scope.has(name)) return void this.unbound.push([root, place])
    const value = structuredClone(scope.get(name)!)
    this.bound.add(place)
    this.bind(value, new Map(), root)
    Object.assign(schema, { ...value, ...schema })
  }

  bindAll(outermost: Schema[]): void {
    for (const root of outermost) {
      this.bind(root, new Map(), root)
      // A loop over a list also visits what is added on the way.
      for (const [copy, scope] of this.waiting) this.bind(copy, scope, copy)
      this.waiting.length = 0
    }
  }

  private bind(schema: Schema, outer: Scope, root: Schema): void {
    // The outermost binding of a name wins.
    const scope = schema.dynamicAnchors ? new Map([...schema.dynamicAnchors, ...outer]) : outer
    delete schema.dynamicAnchors
    if (schema.ref) schema.ref = this.nameFor(schema.ref, scope)
    for (const child of childrenOf(schema)) this.bind(child, scope, root)
    if (schema.dynamicRef) this.fill(schema, scope, root)
  }
}

/** Replaces every `$dynamicRef` with what it is bound to. `roots` are the operations' schemas. */
export function bindDynamicRefs(
  schemas: Schemas,
  roots: Schema[],
  origins: Origins,
  untyped: UntypedKeywords,
): void {
  const outermost = [...schemas.values(), ...roots]
  refuseRepetition(outermost)
  const binder = new Binder(schemas, origins)
  binder.bindAll(outermost)

  // A template need not have a default, as long as no operation uses it without a binding.
  const reached = [...reachableFrom(roots, schemas)].map((name) => schemas.get(name)!)
  const used = new Set([...roots, ...reached])
  for (const [root, place] of binder.unbound) {
    if (used.has(root) || !binder.bound.has(place)) untyped.add('$dynamicRef', { place })
  }
}
