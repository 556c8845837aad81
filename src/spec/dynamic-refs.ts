import {
  childrenOf,
  fingerprintOf,
  reachableFrom,
  type Schemas,
  schemasIn,
} from '../runtime/core/schemas/index.ts'
import type { Origins } from './discriminators.ts'
import type { Schema } from './model.ts'
import { claimName, toPascal } from './names.ts'
import type { UntypedKeywords } from './untyped.ts'

/** What each `$dynamicAnchor` stands for. */
type Scope = Map<string, Schema>

function dynamicNamesIn(schema: Schema): string[] {
  return [...schemasIn([schema])].flatMap(({ dynamicRef }) => dynamicRef?.name ?? [])
}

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
  private readonly needs = new Map<string, Set<string>>()
  private readonly templates: Schemas
  private readonly schemas: Schemas
  private readonly origins: Origins

  constructor(schemas: Schemas, origins: Origins) {
    this.templates = structuredClone(schemas)
    this.schemas = schemas
    this.origins = origins
  }

  /** The anchors that a named schema depends on, at any depth. */
  private needsOf(ref: string): Set<string> {
    if (!this.needs.has(ref)) {
      const reached = [...reachableFrom([{ ref }], this.templates)]
      this.needs.set(
        ref,
        new Set(reached.flatMap((name) => dynamicNamesIn(this.templates.get(name)!))),
      )
    }
    return this.needs.get(ref)!
  }

  private nameFor(ref: string, scope: Scope): string {
    const template = this.templates.get(ref)
    if (!template) return ref
    const own = new Map(template.dynamicAnchors)
    const isOwn = (name: string, schema: Schema): boolean =>
      own.has(name) &&
      fingerprintOf(schema, this.schemas) === fingerprintOf(own.get(name)!, this.schemas)
    const changed = [...scope].filter(
      ([name, schema]) => this.needsOf(ref).has(name) && !isOwn(name, schema),
    )
    if (!changed.length) return ref

    const key = JSON.stringify([ref, changed])
    if (!this.copies.has(key)) {
      const words = changed.map(([name, schema]) => schema.ref ?? toPascal(schema.type ?? name))
      const name = claimName(`${ref}Of${words.join('And')}`, new Set(this.schemas.keys()))
      const copy = structuredClone(template)
      this.copies.set(key, name)
      this.schemas.set(name, copy)
      this.origins.set(name, this.origins.get(ref)!)
      this.bind(copy, new Map(changed), copy)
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

  bind(schema: Schema, outer: Scope, root: Schema): void {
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
  const binder = new Binder(schemas, origins)
  for (const root of outermost) binder.bind(root, new Map(), root)

  // A template need not have a default, as long as no operation uses it without a binding.
  const reached = [...reachableFrom(roots, schemas)].map((name) => schemas.get(name)!)
  const used = new Set([...roots, ...reached])
  for (const [root, place] of binder.unbound) {
    if (used.has(root) || !binder.bound.has(place)) untyped.add('$dynamicRef', { place })
  }
}
