import type { Node } from './node.ts'
import type { Resolver } from './resolver.ts'
import type { SchemaRegistry } from './schema-registry.ts'

/** What reading one operation needs. */
export interface Context {
  root: Node
  swagger: boolean
  resolver: Resolver
  schemas: SchemaRegistry
  readsHeaderSchemas?: boolean
  readsExamples?: boolean
  /** Prefixes the operation's method and path. */
  warn: (message: string) => void
}
