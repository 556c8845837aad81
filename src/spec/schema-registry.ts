import { UserError } from '../errors.ts'
import { settleCompositions } from './composition.ts'
import { compareText, type Schema } from './model.ts'
import { settleNames, toTypeName } from './names.ts'
import type { Node } from './node.ts'
import type { Resolver } from './resolver.ts'
import { readSchema, type Refer } from './schema-reader.ts'
import { type Schemas, walkSchema } from './shapes.ts'

interface Entry {
  schema: Schema
  /** Its name in the document. */
  label: string
  /** Named in the entry file's components, which gives it first claim to its name. */
  component: boolean
}

const STRUCTURAL =
  /^(?:components|schemas|definitions|\$defs|properties|content|schema|paths|responses|allOf|oneOf|anyOf|\d+|.*~1.*)$/

function labelOf({ file, pointer }: Node): string {
  const own = /\/(?:schemas|definitions|\$defs)\/([^/]*)$/.exec(pointer)?.[1]
  if (own !== undefined) return own.replaceAll('~1', '/').replaceAll('~0', '~')
  const fileName = new URLSearchParams(`name=${/([^/]*?)(?:\.\w+)?(?:\?.*)?$/.exec(file)![1]}`).get(
    'name',
  )!
  return (
    pointer
      .split('/')
      .filter((key) => key && !STRUCTURAL.test(key))
      .slice(-3)
      .join(' ') || fileName
  )
}

/** Collects the schemas that operations need, and gives each its type name. */
export class SchemaRegistry {
  private readonly roots: Schema[] = []
  private readonly entries = new Map<string, Entry>()
  /** From a reference as written to the entry that it reaches. */
  private readonly targets = new Map<string, string>()
  private readonly pending = new Map<string, { ref: string; from: Node }>()
  private readonly resolver: Resolver
  private readonly components: Node

  constructor(resolver: Resolver, components: Node) {
    this.resolver = resolver
    this.components = components
  }

  private readonly refer: Refer = (ref, from, optional) => {
    const { file, fragment } = this.resolver.locate(ref, from)
    const id = `${file}#${fragment}`
    if (!optional && !this.targets.has(id) && !this.pending.has(id))
      this.pending.set(id, { ref, from })
    return id
  }

  /** Its references get their names in `finish`. */
  read(node: Node): Schema {
    const schema = readSchema(node, this.refer)
    this.roots.push(schema)
    return schema
  }

  /** Loads all that the schemas read so far refer to. What cannot be loaded throws, unless `onFault` takes it. */
  async load(onFault?: (error: UserError) => void): Promise<void> {
    for (const [id, { ref, from }] of this.pending) {
      try {
        const node = await this.resolver.resolve(ref, from)
        this.targets.set(id, node.id)
        const component =
          node.file === this.components.file &&
          node.pointer.slice(0, node.pointer.lastIndexOf('/')) === this.components.pointer
        if (!this.entries.has(node.id))
          this.entries.set(node.id, {
            schema: readSchema(node, this.refer),
            label: labelOf(node),
            component,
          })
      } catch (error) {
        if (!onFault || !(error instanceof UserError)) throw error
        this.targets.delete(id)
        onFault(error)
      }
    }
    this.pending.clear()
  }

  /** Adds the components that no operation uses, except those of `skipped`: webhooks' payloads can outweigh the whole API. */
  includeUnused(skipped: Node[]): void {
    const excluded = new Set<string>()
    const scan = (value: unknown): void => {
      const queue = [value]
      for (const item of queue) {
        if (!item || typeof item !== 'object') continue
        const ref = (item as { $ref?: unknown }).$ref
        const name = typeof ref === 'string' ? ref.slice(ref.lastIndexOf('/') + 1) : ''
        if (name && !excluded.has(name) && !this.entries.has(this.components.get(name).id)) {
          excluded.add(name)
          queue.push(this.components.raw(name))
        }
        for (const child of Object.values(item)) if (typeof child === 'object') queue.push(child)
      }
    }
    for (const { value } of skipped) scan(value)
    for (const [name, node] of this.components.entries()) {
      if (!excluded.has(name) && node.exists)
        this.refer(`#${node.pointer.replaceAll('%', '%25')}`, node)
    }
  }

  /** A component that only points into another file lends its name to what it points at. */
  private mergeForwarders(): Map<string, string> {
    const merged = new Map<string, string>()
    for (const [id, entry] of [...this.entries].sort(([a], [b]) => compareText(a, b))) {
      const targetId =
        entry.component &&
        Object.keys(entry.schema).length === 1 &&
        this.targets.get(entry.schema.ref!)
      const target = targetId && this.entries.get(targetId)
      if (!target || target.component) continue
      Object.assign(target, { label: entry.label, component: true })
      this.entries.delete(id)
      merged.set(id, targetId)
    }
    return merged
  }

  finish(): Schemas {
    const merged = this.mergeForwarders()
    const rank = ({ component, label }: Entry): number =>
      (component ? 0 : 2) + Number(toTypeName(label) !== label)
    const ordered = [...this.entries]
      .sort(([idA, a], [idB, b]) => rank(a) - rank(b) || compareText(idA, idB))
      .map(([, entry]) => entry)
    const names = settleNames(ordered, (entry) => toTypeName(entry.label))
    const nameOf = (id: string): string | undefined => {
      const target = this.targets.get(id) ?? id
      return names.get(this.entries.get(merged.get(target) ?? target)!)
    }

    const named = new Set<Schema>()
    for (const root of [...this.roots, ...ordered.map((entry) => entry.schema)]) {
      walkSchema(root, (schema) => {
        if (named.has(schema)) return
        named.add(schema)
        if (schema.ref) schema.ref = nameOf(schema.ref)
        if (schema.discriminator)
          schema.discriminator.mapping = schema.discriminator.mapping.map(([value, id]) => [
            value,
            nameOf(id) ?? '',
          ])
      })
    }

    const schemas: Schemas = new Map(
      ordered
        .map((entry): [string, Schema] => [names.get(entry)!, entry.schema])
        .sort(([a], [b]) => compareText(a, b)),
    )
    settleCompositions(
      schemas,
      this.roots,
      new Map(ordered.map((entry) => [names.get(entry)!, entry.label])),
    )
    return schemas
  }
}
