import { UserError } from '../errors.ts'
import type { Media, Schema } from './model.ts'
import type { Node } from './node.ts'
import type { Resolver } from './resolver.ts'

interface Context {
  resolver: Resolver
  warn: (message: string) => void
}

export function readSchemaExamples(node: Node): Schema {
  const listed = node.list('examples').map(({ value }) => value)
  const examples = [node.raw('example'), node.raw('x-example'), ...listed]
  const present = examples.filter((example) => example != null)
  return present.length ? { examples: present } : {}
}

/** An example that cannot be found is no reason to refuse the document. */
async function follow({ resolver, warn }: Context, node: Node): Promise<Node> {
  try {
    return await resolver.deref(node)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    warn(`${error.message} The mock does without this example.`)
    return node.with(undefined)
  }
}

/** A response's examples for one media type. A lone one is named `default`. */
export async function readExamples(
  context: Context,
  response: Node,
  type: string,
): Promise<Media['examples']> {
  const media = await context.resolver.deref(response.get('content').get(type))
  // Swagger 2 has them on the response, by media type.
  const lone = media.raw('example') ?? response.get('examples').raw(type)
  const examples: Media['examples'] = lone === undefined ? [] : [['default', lone]]
  for (const [name, listed] of media.get('examples').entries()) {
    const example = await follow(context, listed)
    const value = example.raw('dataValue') ?? example.raw('value')
    if (value !== undefined) examples.push([name, value])
  }
  return examples.length ? examples : undefined
}
