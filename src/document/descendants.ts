import { UserError } from '../errors.ts'
import { addTo } from '../runtime/core/schemas/index.ts'
import type { Node } from './node.ts'
import { locate, type Resolver } from './resolver.ts'

/** A schema and the parts of its `allOf`. */
export function partsOf(node: Node): Node[] {
  return [node, ...node.list('allOf').flatMap(partsOf)]
}

/** Whether a schema has a discriminator, and leaves it to others to say that they extend it. */
export function isBase(node: Node): boolean {
  return partsOf(node).some(
    (part) => part.raw('discriminator') && !part.raw('oneOf') && !part.raw('anyOf'),
  )
}

function parentsOf(node: Node): string[] {
  return partsOf(node).flatMap((part) => {
    const ref = part.text('$ref')
    if (ref === undefined) return []
    const { file, fragment } = locate(ref, part)
    return `${file}#${fragment}`
  })
}

interface Search {
  bases: Node[]
  components: Node
  /** From each known reference as written to the node that it reaches. */
  targets: Map<string, string>
}

/** The components that extend any of the bases, at any distance. */
export async function findDescendants(
  { bases, components, targets }: Search,
  resolver: Resolver,
  onFault: (error: UserError) => void,
): Promise<Node[]> {
  const children = new Map<string, { component: Node; definition: Node }[]>()
  for (const [, component] of components.entries()) {
    const isInOtherFile = !!component.text('$ref') && !component.text('$ref')!.startsWith('#')
    try {
      const definition = isInOtherFile ? await resolver.deref(component) : component
      for (const written of parentsOf(definition)) {
        const parent = targets.get(written) ?? written
        addTo(children, parent, { component, definition })
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      onFault(error)
    }
  }

  const found = new Set<Node>()
  const family = new Set(bases.map(({ id }) => id))
  for (const id of family) {
    for (const { component, definition } of children.get(id) ?? []) {
      found.add(component)
      family.add(component.id).add(definition.id)
    }
  }
  return [...found]
}
