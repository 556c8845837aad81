import type { Api, Operation, Schema } from '../../spec/model.ts'
import { type Resource, segmentsOf } from './collections.ts'
import {
  findIdKey,
  findList,
  findWrapper,
  type List,
  propertyNames,
  responseSchema,
} from './rows.ts'

function listOf(api: Api, { parts: { getAll } }: Resource): List | undefined {
  return getAll && findList(api, responseSchema(getAll), segmentsOf(getAll).at(-1) ?? '')
}

/** The path parameter that names the item: the last one that the collection does not have too. */
export function idParameter(operation: Operation, { parts }: Resource): string | undefined {
  const inPath = ({ path }: Operation): string[] =>
    [...path.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name!)
  const collection = parts.getAll ?? parts.create
  const own = inPath(operation)
  if (collection && own.length <= inPath(collection).length) return undefined
  // Rails ends its paths with `.{format}`.
  return own.findLast((name) => name !== 'format')
}

/** The schemas of a resource's list and item, and of a row of either. */
export function shapesOf(
  api: Api,
  resource: Resource,
): { list?: List; item?: Schema; itemWrapper: ReturnType<typeof findWrapper>; row?: Schema } {
  const list = listOf(api, resource)
  const item = resource.parts.get && responseSchema(resource.parts.get)
  const itemWrapper = findWrapper(api, item, list?.row)
  return { list, item, itemWrapper, row: list?.row ?? itemWrapper?.schema ?? item }
}

/** The property of a row that holds the id for an operation's path, or else its `id`. */
export function idKeyOf(api: Api, resource: Resource, operation?: Operation): string | undefined {
  const parameter = operation && idParameter(operation, resource)
  const rowKeys = propertyNames(api, shapesOf(api, resource).row)
  return resource.idKey ?? findIdKey(rowKeys, parameter ?? 'id')
}

export function rowIdKey(api: Api, resource: Resource): string | undefined {
  const { get, update, delete: remove } = resource.parts
  return idKeyOf(api, resource, get ?? update ?? remove) ?? idKeyOf(api, resource)
}
