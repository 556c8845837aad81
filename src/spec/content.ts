import { essence, isJson, streamFormat } from '../runtime/core/media.ts'
import type { Style } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { ApiResponse, Body, Media } from './model.ts'
import type { Node } from './node.ts'
import { readStyle } from './parameters.ts'

const URLENCODED = 'application/x-www-form-urlencoded'

export function isUrlencoded(mediaType: string): boolean {
  return essence(mediaType) === URLENCODED
}

export function isMultipart(mediaType: string): boolean {
  return essence(mediaType).startsWith('multipart/')
}

/** JSON is the default. Otherwise the document's order stands, with wildcards last. */
export function byPreference(content: Media[]): Media[] {
  const rank = ({ type }: Media): number =>
    type.includes('*')
      ? 4
      : essence(type) === 'application/json'
        ? 0
        : !isJson(type)
          ? 3
          : essence(type) === 'application/json-patch+json'
            ? 2
            : 1
  return [...new Map(content.toReversed().map((media) => [media.type, media])).values()]
    .reverse()
    .sort((a, b) => rank(a) - rank(b))
}

function readFields(context: Context, media: Node): Media['fields'] {
  const fields = media
    .get('encoding')
    .entries()
    .map(([name, node]): [string, Style] => {
      const styled = ['style', 'explode', 'allowReserved'].some((key) => node.get(key).exists)
      return [
        name,
        styled ? readStyle(context, node, 'query') : { contentType: node.text('contentType') },
      ]
    })
  return fields.length ? Object.fromEntries(fields) : undefined
}

/** OpenAPI 3.2 describes a whole event, with JSON `data` under `contentSchema`. Older documents describe the data. */
async function readEvents(
  { resolver, schemas }: Context,
  type: string,
  media: Node,
): Promise<Media> {
  if (!media.get('itemSchema').exists) return { type, schema: schemas.read(media.get('schema')) }
  const item = await resolver.deref(media.get('itemSchema'))
  const variants = await Promise.all(
    [...item.list('oneOf'), ...item.list('anyOf')].map((variant) => resolver.deref(variant)),
  )
  const field = (name: string): Node[] => {
    const own = item.get('properties').get(name)
    return (
      variants.length ? variants.map((variant) => variant.get('properties').get(name)) : [own]
    ).map((node) => (node.exists ? node : own))
  }
  const data = await Promise.all(
    field('data').map(async (node) => {
      const described = await resolver.deref(node)
      return described.get('contentSchema').exists ? described.get('contentSchema') : node
    }),
  )
  if (!data.some((node) => node.exists))
    return { type, schema: schemas.read(media.get('itemSchema')) }
  const union = (nodes: Node[]): Media['schema'] =>
    nodes.length > 1 ? { anyOf: nodes.map((node) => schemas.read(node)) } : schemas.read(nodes[0]!)
  return {
    type,
    schema: union(data),
    eventName: field('event').every((node) => node.exists) ? union(field('event')) : undefined,
  }
}

async function readContent(context: Context, owner: Node): Promise<Media[]> {
  const content: Media[] = []
  for (const [written, listed] of owner.get('content').entries()) {
    const media = await context.resolver.deref(listed)
    const type = written.trim()
    if (!/^[\w*.+-]+\/[ -~]+$/.test(type)) {
      const described = media.get('schema').exists
      context.warn(
        `"${type}" at ${owner.place} is not a media type, and is ${described ? 'read as application/json' : 'ignored'}. Correct it in the document.`,
      )
      if (described)
        content.push({
          type: 'application/json',
          schema: context.schemas.read(media.get('schema')),
        })
    } else if (streamFormat(type) === 'events') content.push(await readEvents(context, type, media))
    else if (streamFormat(type))
      content.push({ type, schema: context.schemas.read(await itemOf(context, media)) })
    else
      content.push({
        type,
        schema: context.schemas.read(media.get('schema')),
        fields: readFields(context, media),
      })
  }
  return content
}

/** A sequence's `schema` is either its item's, or that of the whole as an array. */
async function itemOf({ resolver }: Context, media: Node): Promise<Node> {
  if (media.get('itemSchema').exists) return media.get('itemSchema')
  const whole = await resolver.deref(media.get('schema'))
  return whole.text('type') === 'array' ? whole.get('items') : media.get('schema')
}

function swaggerTypes({ root }: Context, operation: Node, key: 'consumes' | 'produces'): string[] {
  return (operation.get(key).exists ? operation : root)
    .texts(key)
    .filter((type) => /^[\w*.+-]+\/[ -~]+$/.test(type))
}

function readSwaggerContent(
  context: Context,
  operation: Node,
  key: 'consumes' | 'produces',
  holder: Node,
): Media[] {
  if (!holder.get('schema').exists) return []
  const types = swaggerTypes(context, operation, key)
  return (types.length ? types : ['application/json']).map((type) => ({
    type,
    schema: context.schemas.read(holder.get('schema')),
  }))
}

function readSwaggerForm(context: Context, operation: Node, nodes: Node[]): Body {
  const properties = nodes.map((node) => ({
    name: node.text('name')!,
    required: !!node.flag('required'),
    schema: context.schemas.read(node),
  }))
  const lists = nodes
    .filter((node) => node.text('type') === 'array')
    .map((node) => [node.text('name')!, readStyle(context, node, 'query')] as const)
  const hasFile = properties.some(({ schema }) => (schema.items ?? schema).type === 'binary')
  const types = swaggerTypes(context, operation, 'consumes').filter(
    (type) => isMultipart(type) || (isUrlencoded(type) && !hasFile),
  )
  return {
    required: properties.some(({ required }) => required),
    content: (types.length ? types : [hasFile ? 'multipart/form-data' : URLENCODED]).map(
      (type) => ({
        type,
        schema: { type: 'object', properties },
        fields: lists.length ? Object.fromEntries(lists) : undefined,
      }),
    ),
  }
}

export async function readBody(
  context: Context,
  operation: Node,
  parameters: Node[],
): Promise<Body | undefined> {
  const form = parameters.filter((node) => node.text('in') === 'formData')
  if (form.length) return readSwaggerForm(context, operation, form)
  const parameter = parameters.findLast((node) => node.text('in') === 'body')
  const node = parameter ?? (await context.resolver.deref(operation.get('requestBody')))
  const content = parameter
    ? readSwaggerContent(context, operation, 'consumes', parameter)
    : await readContent(context, node)
  return content.length ? { required: !!node.flag('required'), content } : undefined
}

export async function readResponses(context: Context, operation: Node): Promise<ApiResponse[]> {
  const responses = new Map<string, ApiResponse>()
  for (const [key, listed] of operation.get('responses').entries()) {
    if (key.startsWith('x-')) continue
    if (!/^(?:[1-5](?:\d\d|xx)|default)$/i.test(key)) {
      context.warn(
        `the response "${key}" is ignored. Name it by a status, a range such as 4XX, or default.`,
      )
      continue
    }
    const node = await context.resolver.deref(listed)
    const status = key.length === 3 ? key.toUpperCase() : 'default'
    const content = node.get('content').exists
      ? await readContent(context, node)
      : readSwaggerContent(context, operation, 'produces', node)
    responses.set(status, {
      status,
      content,
      headers: node
        .get('headers')
        .entries()
        .map(([name]) => name.toLowerCase()),
    })
  }
  return [...responses.values()]
}
