import type { Api } from '../../document/model.ts'
import { claimName, toCamel, toIdentifier } from '../../document/names.ts'
import { Code, docComment, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import type { Resource } from '../inference/collections.ts'
import { doubtsAboutConnectors } from '../inference/doubts.ts'
import { chooseRowId, envelopeFor, idParameter, shapesOf } from '../inference/ids.ts'
import { hasParts, resolveResources } from '../inference/resources.ts'
import { takesJsonPatch } from '../inference/rows.ts'
import { optionsPathOf, prefixOf, type Settings } from '../settings.ts'
import { describeConnector, formShapeOf, type Shared } from './definition.ts'
import { BodySchemas } from './schemas.ts'

/** A longer list of choices is written once, for all the fields that have it. */
const MAX_INLINE_OPTIONS = 10

export function connectorName(resourceName: string, apiName: string): string {
  return `use${prefixOf(apiName)}${resourceName}Connector`
}

/** A schema keeps its name, so `taken` starts with those. */
export function connectorTypeName(connector: string, taken: Set<string>): string {
  return claimName(toIdentifier(connector.replace(/^use/, '')), taken)
}

function declare(api: Api, resource: Resource, name: string, taken: Set<string>): string {
  const parts = Object.entries(resource.parts).filter(([, operation]) => operation)
  const { list, itemWrapper } = shapesOf(api, resource)
  const { get, create, update, delete: remove } = resource.parts
  const [createWrapper, updateWrapper] = [create, update].map(
    (operation) => operation && formShapeOf(api, resource, operation).wrapper?.name,
  )
  const keys = {
    dataKey: list?.dataKey,
    idKey: chooseRowId(api, resource).key,
    envelope: envelopeFor(api, resource),
    updateSends: update && takesJsonPatch(api, update) ? 'patch' : undefined,
    getWrapper: itemWrapper?.name,
    createWrapper,
    updateWrapper,
  }
  const idParams = [get, update, remove].flatMap(
    (operation) => (operation && idParameter(api, operation, resource)) ?? [],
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
  const types = `{ ${fields.join(', ')} }`
  const typeName = connectorTypeName(name, taken)
  return joinLines(
    `export type ${typeName} = $Parts<${types}>`,
    `${comment}export declare const ${name}: $Use<${types}>`,
  )
}

export function generateConnectors(
  api: Api,
  settings: Settings,
  warn: (message: string) => void,
): { files: Files; exports: string[] } {
  const at = optionsPathOf(settings.name)
  const found = resolveResources(api, settings.connectors, warn)
  for (const doubt of doubtsAboutConnectors(api, found, at)) warn(doubt)
  const resources = found.filter(hasParts).map((resource) => ({
    resource,
    name: connectorName(resource.name, settings.name),
    alias: resource.alias && connectorName(resource.alias, settings.name),
  }))
  if (!resources.length)
    warn(
      'No collection was found to make a connector of. Name its operations in connectors.resources.',
    )

  const schemas = new BodySchemas(api, settings.name, warn)
  const lists = new Map<object, string>()
  const shared: Shared = {
    bodySchema: (operation) => schemas.ofBody(operation),
    formSchema: (schema) => schemas.ofForm(schema),
    options(options) {
      if (options.length <= MAX_INLINE_OPTIONS) return options
      if (!lists.has(options)) lists.set(options, `options${lists.size + 1}`)
      return new Code(lists.get(options)!)
    },
  }
  const bindings = resources.map(({ resource, name }) => {
    const definition = literal(describeConnector(api, resource, name, shared))
    return `export const ${name} = (...args) => useConnector(${definition}, args)`
  })
  const typeNames = new Set(api.schemas.keys())
  const aliases = resources.flatMap(({ name, alias }) =>
    alias ? `export { ${name} as ${alias} }` : [],
  )
  return {
    exports: resources.flatMap(({ name, alias }) => (alias ? [name, alias] : name)),
    files: {
      ...schemas.toFiles(),
      'connectors.js': joinLines(
        `import { useConnector } from '${RUNTIME}/connectors/index'`,
        "import * as operations from './operations.js'",
        "import * as schemas from './schemas.js'\n",
        [...lists].map(([options, name]) => `const ${name} = ${literal(options)}`),
        bindings,
        aliases,
      ),
      'connectors.d.ts': joinLines(
        `import type { ConnectorParts as $Parts, UseConnector as $Use } from '${RUNTIME}/connectors/types'`,
        "import type { $Operations } from './types.js'\n",
        resources.map(({ resource, name }) => declare(api, resource, name, typeNames)),
        aliases,
      ),
    },
  }
}
