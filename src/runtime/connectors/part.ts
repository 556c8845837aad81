import { apiError } from '../app/errors.ts'
import type { Requester } from '../app/composables/fetch.ts'
import { type Call, resolveParts } from '../app/request/call.ts'
import type { ApiCallbacks } from '../app/types/callbacks.ts'
import { readField } from '../core/fields.ts'
import { placeholdersIn } from '../core/operation.ts'
import { isPlainObject, type Values } from '../core/values.ts'
import type { ApiError } from '../core/types/errors.ts'
import type { ConnectorDefinition, PartDefinition } from './definition.ts'
import type { RowEdits } from './optimistic.ts'
import type { AnyConnectorOptions, Column, ConnectorOperation, Field, Hooks } from './types.ts'
import { shownValues } from './shown-values.ts'

/** What the parts of one connector share. */
export interface Scope {
  definition: ConnectorDefinition
  params: unknown
  options: AnyConnectorOptions
  request: Requester
  /** Only with `optimistic: true`. */
  edits?: RowEdits
  /** Runs after a successful write. */
  afterWrite: (operation: ConnectorOperation) => unknown
}

/** The third tier of callbacks, and the functions that register them. */
export function useHooks<Data = unknown>(): {
  observers: ApiCallbacks[]
  hooks: Hooks<Data, ApiError>
} {
  const observers: ApiCallbacks[] = []
  const register = (observer: ApiCallbacks): (() => void) => {
    observers.push(observer)
    return () => {
      const index = observers.indexOf(observer)
      if (index >= 0) observers.splice(index, 1)
    }
  }
  return {
    observers,
    hooks: {
      onSuccess: (onSuccess) => register({ onSuccess } as ApiCallbacks),
      onError: (onError) => register({ onError }),
    },
  }
}

export function relabel<Item extends Column>(items: Item[], options: AnyConnectorOptions): Item[] {
  const { columnLabels, columnLabel } = options
  return items.map((item: Item & Pick<Field, 'fields'>) => ({
    ...item,
    label: columnLabels?.[item.key] ?? columnLabel?.(item.key) ?? item.label,
    ...(item.fields && { fields: relabel(item.fields, options) }),
  }))
}

/** A row, also when it is given as `get` loads it: `{ article: { ... } }`. */
export function rowOf({ definition: { get } }: Scope, item: unknown): unknown {
  if (!get?.wrapper || !isPlainObject(item)) return item
  const inner = item[get.wrapper]
  const hasOwnId = get.idKey! in item
  return isPlainObject(inner) && !hasOwnId ? inner : item
}

/** What a reply has in its envelope. One without it is taken whole. */
function unwrapReply({ definition }: Scope, part: PartDefinition, body: unknown): unknown {
  const { envelope, get } = definition
  if (!envelope || !isPlainObject(body)) return body
  if (Object.hasOwn(body, envelope)) return body[envelope]
  // Some APIs answer 200 with only a code and a message where an item is gone.
  const isNoItem = part === get && get.idKey && !get.wrapper && idOf(body, get) === undefined
  return isNoItem ? null : body
}

/** An id, or a row's. */
export function idOf(target: unknown, { idKey }: PartDefinition): unknown {
  const id = isPlainObject(target) ? idKey && readField(target, idKey) : target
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

/**
 * A part's params, taken from the list's: the path values, the headers, and those query values that
 * the part requires.
 */
function paramsFor(scope: Scope, part: PartDefinition, id: unknown): Values {
  const list = scope.definition.getAll?.operation ?? part.operation
  const { path: given, query, headers } = resolveParts(list, scope.params, {})
  const listNames = placeholdersIn(list.path)
  const path = placeholdersIn(part.operation.path).map((name, position) => {
    if (name === part.idParam) return [name, id]
    // Values go by position, since names may differ: `/teams/{id}/members` lists what is at
    // `/teams/{team}/members/{id}`.
    const nameInList = listNames[position] ?? name
    return [name, given[nameInList] ?? given[name]]
  })
  const required = Object.entries(query).filter(([name]) => part.query?.includes(name))
  return { path: Object.fromEntries(path), query: Object.fromEntries(required), headers }
}

/** The progress callbacks, which serve every part. One that is not given stays absent. */
export function progressOptions({
  onUploadProgress,
  onDownloadProgress,
}: AnyConnectorOptions): Call['options'] {
  const options = Object.entries({ onUploadProgress, onDownloadProgress })
  return Object.fromEntries(options.filter(([, value]) => value))
}

interface Payload {
  id?: unknown
  body?: unknown
  /** The body before a form's empty values became text. */
  values?: unknown
  /** Runs for a success, before any callback. */
  onReply?: () => void
}

export function sendPart(
  scope: Scope,
  part: PartDefinition,
  operation: ConnectorOperation,
  { id, body, values, onReply }: Payload,
  extras: Partial<Call>,
): Promise<unknown> {
  const { baseURL, skipGlobalCallbacks, onRequest, onSuccess, onError, onFinish } = scope.options
  const options = {
    ...progressOptions(scope.options),
    baseURL,
    skipGlobalCallbacks,
    onRequest,
    onSuccess,
    onError,
    onFinish,
    // A connector edits its own rows, and not the cache. An `optimistic` function is passed all the
    // same, since the cache then reloads the reads that mounted during the write.
    optimistic: scope.edits && operation !== 'get' ? () => {} : undefined,
    extract(reply: unknown) {
      onReply?.()
      return unwrapReply(scope, part, reply)
    },
  }
  const params = { ...paramsFor(scope, part, id), body }
  const send = (): Promise<unknown> =>
    scope.request(part.operation, params, options as Call['options'], {
      ...extras,
      context: { operation },
    })
  if (!scope.edits || (operation !== 'update' && operation !== 'delete')) return send()
  const idKey = part.idKey ?? scope.definition.idKey ?? 'id'
  const shown = operation === 'update' ? shownValues(values, scope.definition) : undefined
  return scope.edits.during({ id, idKey, values: shown }, send)
}
