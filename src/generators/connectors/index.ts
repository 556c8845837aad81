import type { Api, Operation } from '../../spec/model.ts'
import { toCamel } from '../../spec/names.ts'
import { Code, docComment, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import { descriptorName } from '../descriptors.ts'
import { prefixOf, type Settings } from '../settings.ts'
import { idKeyOf, idParameter, rowIdKey, shapesOf } from '../inference/ids.ts'
import { columnsOf, defaultsOf, fieldsOf, filePathsOf } from './fields.ts'
import type { Resource } from '../inference/collections.ts'
import { resolveResources } from '../inference/resources.ts'
import { bodySchema, findWrapper } from '../inference/rows.ts'
import { generateSchemas, schemaNames } from './schemas.ts'

/** The PATCH that takes the same kind of body as a PUT, at the same path. */
function patchBeside(
  { operations }: Api,
  { method, path, body }: Operation,
): Operation | undefined {
  const takesSameBody = (other: Operation): boolean =>
    other.body?.content[0]?.type === body?.content[0]?.type
  if (method !== 'PUT') return undefined
  return operations.find(
    (other) => other.method === 'PATCH' && other.path === path && takesSameBody(other),
  )
}

function describe(
  api: Api,
  resource: Resource,
  name: string,
  schemas: Map<Operation, string>,
): unknown {
  const { getAll, get, create, update, delete: remove } = resource.parts
  const { list, item, itemWrapper, row } = shapesOf(api, resource)

  const base = (operation: Operation): object => ({
    operation: new Code(`operations.${descriptorName(operation)}`),
  })
  const addressed = (operation: Operation): object => ({
    ...base(operation),
    idParam: idParameter(operation, resource),
    idKey: idKeyOf(api, resource, operation),
  })
  const form = (operation: Operation): object => {
    const body = bodySchema(operation)
    const wrapper = findWrapper(api, body, row)
    const inner = wrapper?.schema ?? body
    const files = body && operation === update ? filePathsOf(api, body) : []
    const fields = fieldsOf(api, inner, 'request', wrapper && `${wrapper.name}.`)
    const needsFile = fields.some(({ key, required }) => required && files.includes(key))
    const partial = needsFile ? patchBeside(api, operation) : undefined
    return {
      schema: schemas.has(operation) ? new Code(`schemas.${schemas.get(operation)}`) : undefined,
      fields,
      wrapper: wrapper?.name,
      defaults: operation === create ? defaultsOf(api, inner) : undefined,
      files: files.length ? files : undefined,
      partial: partial && new Code(`operations.${descriptorName(partial)}`),
    }
  }
  return {
    name,
    configKey: toCamel(resource.name),
    idKey: rowIdKey(api, resource),
    getAll: getAll && {
      ...base(getAll),
      dataKey: list?.dataKey,
      columns: columnsOf(api, list?.row),
    },
    get: get && {
      ...addressed(get),
      wrapper: itemWrapper?.name,
      fields: fieldsOf(
        api,
        itemWrapper?.schema ?? item,
        'response',
        itemWrapper && `${itemWrapper.name}.`,
      ),
    },
    create: create && { ...base(create), ...form(create) },
    update: update && { ...addressed(update), ...form(update) },
    delete: remove && addressed(remove),
  }
}

function declare(api: Api, resource: Resource, name: string): string {
  const parts = Object.entries(resource.parts).filter(([, operation]) => operation)
  const { list, itemWrapper, row } = shapesOf(api, resource)
  const { get, create, update, delete: remove } = resource.parts
  const [createWrapper, updateWrapper] = [create, update].map(
    (operation) => operation && findWrapper(api, bodySchema(operation), row)?.name,
  )
  const keys = {
    dataKey: list?.dataKey,
    idKey: rowIdKey(api, resource),
    getWrapper: itemWrapper?.name,
    createWrapper,
    updateWrapper,
  }
  const idParams = [get, update, remove].flatMap(
    (operation) => (operation && idParameter(operation, resource)) ?? [],
  )
  const fields = [
    ...parts.map(([part, operation]) => `${part}: ${typesOf(operation)}`),
    ...Object.entries(keys).flatMap(([role, key]) => (key ? `${role}: ${quote(key)}` : [])),
    `idParam: ${[...new Set(idParams)].map(quote).join(' | ') || 'never'}`,
  ]
  const missing = ['getAll', 'get', 'create', 'update', 'delete'].filter(
    (part) => !parts.some(([found]) => found === part),
  )
  const comment = docComment([
    parts.map(([part, { method, path }]) => `- ${part}: \`${method} ${path}\``).join('\n'),
    missing.length > 0 &&
      `No operation is clearly its ${missing.join(' or ')}. Name one in \`openapi.connectors.resources.${toCamel(resource.name)}.operations\`.`,
  ])
  return `${comment}export declare const ${name}: UseConnector<{ ${fields.join(', ')} }>`
}

export function generateConnectors(
  api: Api,
  settings: Settings,
  warn: (message: string) => void,
): { files: Files; exports: string[] } {
  const resources = resolveResources(api, settings.connectors, warn).map((resource) => ({
    resource,
    name: `use${prefixOf(settings.name)}${resource.name}Connector`,
  }))
  if (!resources.length)
    warn(
      'No collection was found to make a connector of. Name its operations in connectors.resources.',
    )
  const schemas = schemaNames(api, settings.name)
  return {
    exports: resources.map(({ name }) => name),
    files: {
      ...generateSchemas(api, settings.name, warn),
      'connectors.js': joinLines(
        `import { useConnector } from '${RUNTIME}/connectors/index'`,
        "import * as operations from './operations.js'",
        "import * as schemas from './schemas.js'\n",
        resources.map(
          ({ resource, name }) =>
            `export const ${name} = (...args) => useConnector(${literal(describe(api, resource, name, schemas))}, args)`,
        ),
      ),
      'connectors.d.ts': joinLines(
        `import type { UseConnector } from '${RUNTIME}/connectors/types'`,
        "import type { $Operations } from './types.js'\n",
        resources.map(({ resource, name }) => declare(api, resource, name)),
      ),
    },
  }
}
