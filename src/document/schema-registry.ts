import { UserError } from '../errors.ts'
import { edit, type Schemas, schemasIn } from '../runtime/core/schemas/index.ts'
import { settleCompositions } from './composition.ts'
import { findDescendants, isBase, partsOf } from './descendants.ts'
import type { Origin, Origins } from './discriminators.ts'
import { bindDynamicRefs } from './dynamic-refs.ts'
import { compareText, type Schema } from './model.ts'
import { settleNames, toTypeName } from './names.ts'
import { type Node, unescapeKey } from './node.ts'
import { locate, type Resolver } from './resolver.ts'
import { type Reading, readSchema, type Refer } from './schema-reader.ts'
import { UntypedKeywords } from './untyped.ts'

interface Entry {
  schema: Schema
  /** Its name in the document. */
  label: string
  node: Node
  /** Named in the entry file's components, which gives it first claim to its name. */
  component: boolean
}

/** Steps of a pointer that say nothing about what it names. */
const STRUCTURAL =
  /^(components|schemas?|definitions|\$defs|properties|content|paths|responses|(all|one|any)Of)$/
/** A status or an index, and a path or a media type. */
const NUMBER_OR_PATH = /^\d+$|~1/

const NAMED_SCHEMA = /\/(?:schemas|definitions|\$defs)\/([^/]*)$/
const FILE_STEM = /([^/]*?)(?:\.\w+)?(?:\?.*)?$/

/** A schema's own name, else the last telling steps of its pointer, else its file's name. */
function labelOf({ file, pointer }: Node): string {
  const own = NAMED_SCHEMA.exec(pointer)?.[1]
  if (own !== undefined) return unescapeKey(own)
  const steps = pointer
    .split('/')
    .filter((step) => step && !STRUCTURAL.test(step) && !NUMBER_OR_PATH.test(step))
  if (steps.length) return steps.slice(-3).join(' ')
  // Unlike `decodeURIComponent`, this takes a stray `%` as it is.
  return new URLSearchParams(`name=${FILE_STEM.exec(file)![1]}`).get('name')!
}

/** In a clash the lowest wins: components first, and among equals a label that needs no change. */
function rankOf({ component, label }: Entry): number {
  return (component ? 0 : 2) + (toTypeName(label) === label ? 0 : 1)
}

function originOf({ node, label }: Entry): Origin {
  // Swagger 2 has no mapping, and tools made up for it.
  const tag = node.text('x-discriminator-value') ?? node.text('x-ms-discriminator-value') ?? label
  return { tag, hasAllOf: node.list('allOf').length > 0 }
}

/** Collects the schemas that operations need, and gives each its type name. */
export class SchemaRegistry {
  private readonly roots: Schema[] = []
  private readonly entries = new Map<string, Entry>()
  /** From a reference as written to the entry that it reaches. */
  private readonly targets = new Map<string, string>()
  private readonly pending = new Map<string, { ref: string; from: Node }>()
  /** The targets of discriminators' mappings, which a schema can do without. */
  private readonly mapped = new Map<string, { ref: string; from: Node }>()
  private readonly resolver: Resolver
  private readonly components: Node

  constructor(
    resolver: Resolver,
    components: Node,
    purposes: Pick<Reading, 'forMock' | 'forInt64'>,
  ) {
    Object.assign(this.reading, purposes)
    this.resolver = resolver
    this.components = components
  }

  private readonly refer: Refer = (ref, from, optional) => {
    const { file, fragment } = locate(ref, from)
    const id = `${file}#${fragment}`
    const list = optional ? this.mapped : this.pending
    if (!this.targets.has(id) && !list.has(id)) list.set(id, { ref, from })
    return id
  }

  private readonly reading: Reading = {
    refer: this.refer,
    untyped: new UntypedKeywords(),
    isDynamic: false,
  }

  /** Its references get their names in `finish`. */
  read(node: Node): Schema {
    const schema = readSchema(node, this.reading)
    this.roots.push(schema)
    return schema
  }

  private isComponent({ file, pointer }: Node): boolean {
    const parent = pointer.slice(0, pointer.lastIndexOf('/'))
    return file === this.components.file && parent === this.components.pointer
  }

  /**
   * Loads all that the schemas read so far refer to. What cannot be loaded throws, unless `onFault`
   * takes it.
   */
  async load(onFault?: (error: UserError) => void): Promise<void> {
    for (const [id, { ref, from }] of this.pending) {
      try {
        const node = await this.resolver.resolve(ref, from)
        this.targets.set(id, node.id)
        if (this.entries.has(node.id)) continue
        this.entries.set(node.id, {
          schema: readSchema(node, this.reading),
          node,
          label: labelOf(node),
          component: this.isComponent(node),
        })
      } catch (error) {
        if (!onFault || !(error instanceof UserError)) throw error
        this.targets.delete(id)
        onFault(error)
      }
    }
    this.pending.clear()
  }

  /** The names of the components that `nodes` lead to, and that are not loaded. */
  private unloadedBehind(nodes: Node[]): Set<string> {
    const names = new Set<string>()
    const asked = new Set([''])
    const queue = nodes.map(({ value }) => value)
    for (const item of queue) {
      if (!item || typeof item !== 'object') continue
      const ref = (item as { $ref?: unknown }).$ref
      const name = typeof ref === 'string' ? ref.slice(ref.lastIndexOf('/') + 1) : ''
      if (!asked.has(name) && asked.add(name) && !this.entries.has(this.components.get(name).id)) {
        names.add(name)
        queue.push(this.components.raw(name))
      }
      for (const child of Object.values(item)) if (typeof child === 'object') queue.push(child)
    }
    return names
  }

  /**
   * Adds the components that no operation uses, except those of `skipped`: webhooks' payloads can
   * outweigh the whole API.
   */
  includeUnused(skipped: Node[]): void {
    const excluded = this.unloadedBehind(skipped)
    for (const [name, node] of this.components.entries()) {
      if (!excluded.has(name) && node.exists) this.refer(node.selfReference, node)
    }
  }

  /**
   * Loads the schemas that a base's discriminator selects. They refer to the base, so nothing
   * leads to them from an operation.
   */
  async loadSubtypes(onFault: (error: UserError) => void): Promise<void> {
    for (let known = -1; known < this.entries.size;) {
      known = this.entries.size
      const bases = [...this.entries.values()].map(({ node }) => node).filter(isBase)
      if (!bases.length) return
      const holders = new Set(bases.flatMap(partsOf).map(({ id }) => id))
      for (const { ref, from } of this.mapped.values())
        if (holders.has(from.id)) this.refer(ref, from)
      const search = { bases, components: this.components, targets: this.targets }
      for (const node of await findDescendants(search, this.resolver, onFault))
        this.refer(node.selfReference, node)
      await this.load(onFault)
    }
  }

  /** A component that only points into another file lends its name to what it points at. */
  private mergeForwarders(): Map<string, string> {
    const merged = new Map<string, string>()
    for (const [id, entry] of [...this.entries].sort(([a], [b]) => compareText(a, b))) {
      const onlyRefers = entry.component && Object.keys(entry.schema).length === 1
      const targetId = onlyRefers && this.targets.get(entry.schema.ref!)
      const target = targetId && this.entries.get(targetId)
      if (!target || target.component) continue
      Object.assign(target, { label: entry.label, component: true })
      this.entries.delete(id)
      merged.set(id, targetId)
    }
    return merged
  }

  /** Swaps the ids that `refer` handed out for type names. */
  private nameReferences(names: Map<Entry, string>, merged: Map<string, string>): void {
    const nameOf = (id: string): string | undefined => {
      const target = this.targets.get(id) ?? id
      return names.get(this.entries.get(merged.get(target) ?? target)!)
    }
    // Copies of a schema share its discriminator, which must be renamed only once.
    const done = new Set<object>()
    const named = [...this.entries.values()].map(({ schema }) => schema)
    for (const schema of schemasIn([...this.roots, ...named])) {
      if (schema.ref) schema.ref = nameOf(schema.ref)
      const { discriminator } = schema
      if (!discriminator || done.has(discriminator)) continue
      done.add(discriminator)
      for (const pair of discriminator.mapping) pair[1] = nameOf(pair[1]) ?? ''
      discriminator.fallback &&= nameOf(discriminator.fallback)
    }
  }

  finish(warn: (message: string) => void): Schemas {
    const merged = this.mergeForwarders()
    const ordered = [...this.entries]
      .sort(([idA, a], [idB, b]) => rankOf(a) - rankOf(b) || compareText(idA, idB))
      .map(([, entry]) => entry)
    const names = settleNames(ordered, (entry) => toTypeName(entry.label))
    this.nameReferences(names, merged)

    const byName = [...names].sort(([, a], [, b]) => compareText(a, b))
    const schemas: Schemas = new Map(byName.map(([{ schema }, name]) => [name, schema]))
    const origins: Origins = new Map(byName.map(([entry, name]) => [name, originOf(entry)]))
    const { untyped, isDynamic } = this.reading
    if (isDynamic) edit(schemas, () => bindDynamicRefs(schemas, this.roots, origins, untyped))
    settleCompositions(schemas, this.roots, origins, untyped)
    for (const warning of untyped.warnings()) warn(warning)
    return schemas
  }
}
