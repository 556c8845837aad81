import { isJson } from '../runtime/core/media.ts'
import { type ParameterLocation, placeholdersIn, type Style } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { Parameter, Schema } from './model.ts'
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

/** The specification says to ignore these: media types and security schemes describe them. */
const RESERVED_HEADER = /^(?:accept|content-type|authorization)$/i

function readCollectionFormat(node: Node, standard: string): Style {
  if (node.text('type') !== 'array') return { style: standard, explode: standard === 'form' }
  const format = node.text('collectionFormat') ?? 'csv'
  return {
    style: COLLECTION_FORMATS[format] ?? standard,
    explode: standard === 'form' && format === 'multi',
  }
}

export function readStyle(
  { swagger, warn }: Context,
  node: Node,
  location: ParameterLocation,
): Style {
  const standard = STYLES[location][0]!
  if (swagger && !node.get('schema').exists) return readCollectionFormat(node, standard)
  let style = node.text('style') ?? standard
  if (!STYLES[location].includes(style)) {
    warn(
      `the style "${style}" at ${node.place} does not exist in the ${location}, ` +
        `so "${standard}" is used. Correct it in the document.`,
    )
    style = standard
  }
  const explode = node.flag('explode') ?? (style === 'form' || style === 'cookie')
  return node.flag('allowReserved') ? { style, explode, allowReserved: true } : { style, explode }
}

/**
 * The path item's and the operation's parameters, merged by name and location with the operation
 * winning.
 */
export async function collectParameters(context: Context, owners: Node[]): Promise<Node[]> {
  const merged = new Map<string, Node>()
  for (const owner of owners) {
    if (owner.get('parameters').exists && !Array.isArray(owner.raw('parameters')))
      context.warn(`${owner.get('parameters').place} is not a list, and is ignored. Make it one.`)
    for (const listed of owner.list('parameters')) {
      const node = await context.resolver.deref(listed)
      const name = node.text('name')
      const location = node.text('in')
      if (location !== 'body' && !(name && location)) {
        context.warn(`the parameter at ${node.place} is ignored. Give it "name" and "in".`)
        continue
      }
      merged.set(`${location} ${location === 'header' ? name!.toLowerCase() : name}`, node)
    }
  }
  return [...merged.values()]
}

/** The value of a parameter or a header. */
export async function readValue(context: Context, node: Node): Promise<Schema> {
  const [, listed] = node.get('content').entries()[0] ?? []
  const holder = listed ? await context.resolver.deref(listed) : node
  // Swagger 2 describes the value on the parameter itself.
  const describesItself = !listed && !node.get('schema').exists
  return context.schemas.read(describesItself ? node : holder.get('schema'))
}

async function readParameter(
  context: Context,
  node: Node,
  location: ParameterLocation,
): Promise<Parameter> {
  const [contentType] = node.get('content').entries()[0] ?? []
  const schema = await readValue(context, node)
  if (node.text('description')) schema.description = node.text('description')
  if (node.flag('deprecated')) schema.deprecated = true

  const style: Style =
    node.text('in') === 'querystring'
      ? { style: 'querystring', contentType }
      : readStyle(context, node, location)
  if (contentType && isJson(contentType)) style.contentType = contentType
  return {
    name: node.text('name')!,
    in: location,
    required: location === 'path' || !!node.flag('required'),
    schema,
    ...style,
  }
}

function explainStray(name: string, path: string): string {
  if (path.includes(`{${name}}`))
    return (
      `the path parameter "${name}" is ignored, since nothing after a "#" is sent. ` +
      'Remove the "#" from the path.'
    )
  return (
    `the path parameter "${name}" is not in the path, and is ignored. ` +
    `Add {${name}} to the path, or remove it.`
  )
}

export async function readParameters(
  context: Context,
  nodes: Node[],
  path: string,
): Promise<Parameter[]> {
  // Some documents tell equal paths apart by a `#` suffix, which is never sent.
  const undeclared = new Set(placeholdersIn(path.replace(/#.*/, '')))
  const parameters: Parameter[] = []
  for (const node of nodes) {
    const name = node.text('name') ?? ''
    const location = node.text('in')!.replace('querystring', 'query')
    if (location === 'body' || location === 'formData') continue
    if (location === 'header' && RESERVED_HEADER.test(name)) continue
    if (!Object.hasOwn(STYLES, location)) {
      context.warn(
        `the parameter "${name}" is "in: ${location}", and is ignored. ` +
          'Use path, query, header or cookie.',
      )
      continue
    }
    if (location === 'path' && !undeclared.has(name)) {
      context.warn(explainStray(name, path))
      continue
    }
    if (location === 'path') undeclared.delete(name)
    parameters.push(await readParameter(context, node, location as ParameterLocation))
  }
  for (const name of undeclared) {
    context.warn(
      `{${name}} is not declared as a path parameter, ` +
        'so it is taken as a required text or number. Declare it in the document.',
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
