import type { Field } from '../../runtime/connectors/types.ts'
import {
  alternativesOf,
  resolveSchema,
  visibleProperties,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Property, Schema } from '../../document/model.ts'
import { toCamel } from '../../document/names.ts'
import { Code } from '../code.ts'
import { descriptorName } from '../descriptors.ts'
import type { Resource } from '../inference/collections.ts'
import { chooseId, chooseRowId, envelopeFor, idParameter, shapesOf } from '../inference/ids.ts'
import { bodySchema, findWrapper, takesJsonPatch } from '../inference/rows.ts'
import { columnsOf, defaultsOf, fieldsOf, filePathsOf } from './fields.ts'

/** Gives the code for what several connectors may share. */
export interface Shared {
  bodySchema: (operation: Operation) => Code | undefined
  /** For a form whose values are not the operation's body. */
  formSchema: (schema: Schema) => Code
  options: (options: NonNullable<Field['options']>) => unknown
}

/** The PATCH that takes the same kind of body as a PUT, at the same path. */
function patchBeside(api: Api, { method, path, body }: Operation): Operation | undefined {
  const takesSameBody = (other: Operation): boolean =>
    other.body?.content[0]?.type === body?.content[0]?.type && !takesJsonPatch(api, other)
  if (method !== 'PUT') return undefined
  return api.operations.find(
    (other) => other.method === 'PATCH' && other.path === path && takesSameBody(other),
  )
}

/** What a form edits where the body is a JSON Patch: any of the row's properties but its id. */
function patchableOf(api: Api, resource: Resource): Schema {
  const { row } = shapesOf(api, resource)
  const { key } = chooseRowId(api, resource)
  const properties = visibleProperties(row ?? {}, api.schemas)
    .filter(({ name }) => name !== key)
    .map((property) => ({ ...property, required: false }))
  return { type: 'object', properties }
}

/** Some APIs take one row or a list of them, and a form holds one. */
function oneRowOf({ schemas }: Api, body: Schema): Schema {
  const [row, ...others] = alternativesOf(body, schemas).filter(({ type }) => type !== 'array')
  return row && !others.length && resolveSchema(body, schemas).anyOf ? row : body
}

export interface FormShape {
  isPatch: boolean
  /** What the form's model holds. */
  body?: Schema
  wrapper?: Property
  /** The object whose properties are the form's fields. */
  inner?: Schema
}

export function formShapeOf(api: Api, resource: Resource, operation: Operation): FormShape {
  const isPatch = operation === resource.parts.update && takesJsonPatch(api, operation)
  const body = isPatch ? patchableOf(api, resource) : bodySchema(operation)
  const wrapper = findWrapper(api, body, shapesOf(api, resource).row)
  return { isPatch, body, wrapper, inner: wrapper?.schema ?? (body && oneRowOf(api, body)) }
}

/** A filter of the list must not reach a write, so a part gets only what it cannot do without. */
function requiredQuery({ parameters }: Operation): string[] | undefined {
  const names = parameters.filter((each) => each.in === 'query' && (each.required || each.provided))
  return names.length ? names.map(({ name }) => name) : undefined
}

/** The `ConnectorDefinition` of a resource, for `literal`. */
export function describeConnector(
  api: Api,
  resource: Resource,
  name: string,
  shared: Shared,
): unknown {
  const { getAll, get, create, update, delete: remove } = resource.parts
  const { list, item, itemWrapper } = shapesOf(api, resource)

  const descriptor = (operation: Operation): Code =>
    new Code(`operations.${descriptorName(operation)}`)
  const withOptions = ({ options, fields, ...field }: Field): unknown => ({
    ...field,
    options: options && shared.options(options),
    fields: fields?.map(withOptions),
  })
  const base = (operation: Operation): object => ({
    operation: descriptor(operation),
    query: requiredQuery(operation),
  })
  const addressed = (operation: Operation): object => ({
    ...base(operation),
    idParam: idParameter(api, operation, resource),
    idKey: chooseId(api, resource, operation).key,
  })
  const form = (operation: Operation): object => {
    const { isPatch, body, wrapper, inner } = formShapeOf(api, resource, operation)
    const files = body && operation === update ? filePathsOf(api, body) : []
    const fields = fieldsOf(api, inner, 'request', wrapper && `${wrapper.name}.`)
    const needsFile = fields.some(({ key, required }) => required && files.includes(key))
    const partial = needsFile ? patchBeside(api, operation) : undefined
    return {
      schema: isPatch ? shared.formSchema(body!) : shared.bodySchema(operation),
      sendsPatch: isPatch || undefined,
      fields: fields.map(withOptions),
      wrapper: wrapper?.name,
      defaults: operation === create ? defaultsOf(api, inner) : undefined,
      files: files.length ? files : undefined,
      partial: partial && descriptor(partial),
    }
  }
  const itemFields = (): Field[] =>
    fieldsOf(api, itemWrapper?.schema ?? item, 'response', itemWrapper && `${itemWrapper.name}.`)
  return {
    name,
    envelope: envelopeFor(api, resource),
    configKey: toCamel(resource.name),
    idKey: chooseRowId(api, resource).key,
    getAll: getAll && {
      operation: descriptor(getAll),
      dataKey: list?.dataKey,
      columns: columnsOf(api, list?.row),
    },
    get: get && {
      ...addressed(get),
      wrapper: itemWrapper?.name,
      fields: itemFields().map(withOptions),
    },
    create: create && { ...base(create), ...form(create) },
    update: update && { ...addressed(update), ...form(update) },
    delete: remove && addressed(remove),
  }
}
