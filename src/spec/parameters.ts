import { isJson } from '../runtime/core/media.ts'
import type { ParameterLocation, Style } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { Parameter } from './model.ts'
import type { Node } from './node.ts'

const STYLES: Record<ParameterLocation, string[]> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  header: ['simple'],
  cookie: ['form', 'cookie'],
}

const COLLECTION_FORMATS: Record<string, string> = {
  ssv: 'spaceDelimited',
  pipes: 'pipeDelimited',
  tsv: 'tabDelimited',
}

export function readStyle(
  { swagger, warn }: Context,
  node: Node,
  location: ParameterLocation,
): Style {
  const [standard] = STYLES[location]
  if (swagger && !node.get('schema').exists) {
    const format = node.text('collectionFormat') ?? 'csv'
    const isList = node.text('type') === 'array'
    return {
      style: (isList && COLLECTION_FORMATS[format]) || standard,
      explode: standard === 'form' && (!isList || format === 'multi'),
    }
  }
  let style = node.text('style') ?? standard!
  if (!STYLES[location].includes(style)) {
    warn(
      `the style "${style}" at ${node.place} does not exist in the ${location}, so "${standard}" is used. Correct it in the document.`,
    )
    style = standard!
  }
  return {
    style,
    explode: node.flag('explode') ?? (style === 'form' || style === 'cookie'),
    ...(node.flag('allowReserved') && { allowReserved: true }),
  }
}

/** The path item's and the operation's parameters, merged by name and location with the operation winning. */
export async function collectParameters(context: Context, owners: Node[]): Promise<Node[]> {
  const merged = new Map<string, Node>()
  for (const owner of owners) {
    if (owner.get('parameters').exists && !Array.isArray(owner.raw('parameters')))
      context.warn(`${owner.get('parameters').place} is not a list, and is ignored. Make it one.`)
    for (const listed of owner.list('parameters')) {
      const node = await context.resolver.deref(listed)
      const [name, location] = [node.text('name'), node.text('in')]
      if (location === 'body' || (name && location))
        merged.set(`${location} ${location === 'header' ? name!.toLowerCase() : name}`, node)
      else context.warn(`the parameter at ${node.place} is ignored. Give it "name" and "in".`)
    }
  }
  return [...merged.values()]
}

async function readParameter(
  context: Context,
  node: Node,
  location: ParameterLocation,
): Promise<Parameter> {
  const [contentType, listed] = node.get('content').entries()[0] ?? []
  const holder = listed ? await context.resolver.deref(listed) : node
  // Swagger 2 describes the value on the parameter itself.
  const schema = context.schemas.read(
    holder.get('schema').exists || listed ? holder.get('schema') : node,
  )
  if (node.text('description')) schema.description = node.text('description')
  if (node.flag('deprecated')) schema.deprecated = true

  const style =
    node.text('in') === 'querystring'
      ? { style: 'querystring', contentType }
      : readStyle(context, node, location)
  return {
    name: node.text('name')!,
    in: location,
    required: location === 'path' || !!node.flag('required'),
    schema,
    ...style,
    ...(contentType && isJson(contentType) && { contentType }),
  }
}

export async function readParameters(
  context: Context,
  nodes: Node[],
  path: string,
): Promise<Parameter[]> {
  const placeholders = new Set(
    [...path.replace(/#.*/, '').matchAll(/\{([^}]+)\}/g)].map(([, name]) => name!),
  )
  const parameters: Parameter[] = []
  for (const node of nodes) {
    const name = node.text('name') ?? ''
    const location = node.text('in')!.replace('querystring', 'query')
    if (location === 'body' || location === 'formData') continue
    if (!Object.hasOwn(STYLES, location))
      context.warn(
        `the parameter "${name}" is "in: ${location}", and is ignored. Use path, query, header or cookie.`,
      )
    else if (location === 'path' && !placeholders.delete(name))
      context.warn(
        `the path parameter "${name}" is not in the path, and is ignored. Add {${name}} to the path, or remove it.`,
      )
    // The specification says to ignore these: media types and security schemes describe them.
    else if (location !== 'header' || !/^(?:accept|content-type|authorization)$/i.test(name))
      parameters.push(await readParameter(context, node, location as ParameterLocation))
  }
  for (const name of placeholders) {
    context.warn(
      `{${name}} is not declared as a path parameter, so it is taken as a required text or number. Declare it in the document.`,
    )
    parameters.push({
      name,
      in: 'path',
      required: true,
      style: 'simple',
      explode: false,
      schema: { anyOf: [{ type: 'string' }, { type: 'number' }] },
    })
  }
  return parameters
}
