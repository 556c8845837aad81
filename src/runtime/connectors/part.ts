import type { Call } from '../app/pipeline/call.ts'
import { apiError } from '../app/errors.ts'
import type { Requester } from '../app/fetch.ts'
import { resolveParts } from '../app/params.ts'
import type { ApiCallbacks } from '../app/types/callbacks.ts'
import type { Values } from '../core/operation.ts'
import type { ApiError } from '../core/types/errors.ts'
import { isPlainObject } from '../core/values.ts'
import type { ConnectorDefinition, PartDefinition } from './definition.ts'
import type { AnyConnectorOptions, Column, ConnectorOperation, Hooks } from './types.ts'

/** What the parts of one connector share. */
export interface Scope {
  definition: ConnectorDefinition
  params: unknown
  options: AnyConnectorOptions
  request: Requester
  /** Runs after a successful write. */
  afterWrite: () => unknown
}

/** The third tier of callbacks, and the functions that register them. */
export function useHooks<Data = unknown>(): {
  observers: ApiCallbacks[]
  hooks: Hooks<Data, ApiError>
} {
  const observers: ApiCallbacks[] = []
  const register = (observer: ApiCallbacks): (() => void) => {
    observers.push(observer)
    return () =>
      void (observers.includes(observer) && observers.splice(observers.indexOf(observer), 1))
  }
  return {
    observers,
    hooks: {
      onSuccess: (onSuccess) => register({ onSuccess } as ApiCallbacks),
      onError: (onError) => register({ onError }),
    },
  }
}

export function relabel<Item extends Column>(
  items: Item[],
  { columnLabels, columnLabel }: AnyConnectorOptions,
): Item[] {
  return items.map((item) => ({
    ...item,
    label: columnLabels?.[item.key] ?? columnLabel?.(item.key) ?? item.label,
  }))
}

/** A row, also when it is given as `get` loads it: `{ article: { ... } }`. */
export function rowOf({ definition: { get } }: Scope, item: unknown): unknown {
  return get?.wrapper &&
    isPlainObject(item) &&
    isPlainObject(item[get.wrapper]) &&
    !(get.idKey! in item)
    ? item[get.wrapper]
    : item
}

/** An id, or a row's. */
export function idOf(target: unknown, { idKey }: PartDefinition): unknown {
  const id = isPlainObject(target) ? idKey && target[idKey] : target
  return id === '' || id === null ? undefined : id
}

export function missingId(
  { definition }: Scope,
  { idKey }: PartDefinition,
  action: string,
  how: string,
): ApiError {
  const source = idKey ? `a row with "${idKey}"` : 'a row'
  return apiError(
    `${action} of ${definition.name} has no id, so nothing was sent. Pass an id, or ${source} to ${how}. ` +
      `If rows hold their id under another name, set connectors.resources.${definition.configKey}.idKey.`,
    { statusCode: 400 },
  )
}

/** Sends a part's request. Of the list's params, path values and headers serve every part. */
export function sendPart(
  scope: Scope,
  part: PartDefinition,
  operation: ConnectorOperation,
  values: { id?: unknown; body?: unknown },
  extras: Partial<Call>,
): Promise<unknown> {
  const { baseURL, skipGlobalCallbacks, onRequest, onSuccess, onError, onFinish } = scope.options
  const source = scope.definition.getAll?.operation ?? part.operation
  const { path, headers } = resolveParts(source, scope.params, {})
  // The same position may have another name in an item's path: `/teams/{id}/members` and `/teams/{team}/members/{id}`.
  const [given, wanted] = [source, part.operation].map(({ path }) =>
    [...path.matchAll(/\{([^}]+)\}/g)].map(([, name]) => name!),
  )
  const filled: Values = Object.fromEntries(
    wanted!.map((name, index) => [
      name,
      name === part.idParam ? values.id : (path[given![index] ?? name] ?? path[name]),
    ]),
  )
  const options = {
    baseURL,
    skipGlobalCallbacks,
    onRequest,
    onSuccess,
    onError,
    onFinish,
  } as Call['options']
  return scope.request(part.operation, { path: filled, headers, body: values.body }, options, {
    ...extras,
    context: { operation },
  })
}
