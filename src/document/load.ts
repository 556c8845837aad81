import { UserError } from '../errors.ts'
import { type Listed, listOperations, refuseOutsiders, withBasePath } from './paths.ts'
import { readBody, readResponses } from './content.ts'
import type { Context } from './context.ts'
import { type Corrections, readEntry } from './entry.ts'
import { applyFilters } from './filter.ts'
import { markDates, markInt64, markProvided } from './marks.ts'
import { settleMediaTypes } from './media-types.ts'
import { type Api, compareText, type Operation, routeOf } from './model.ts'
import { checkRenames, nameOperations, type Renames } from './names.ts'
import type { Node } from './node.ts'
import { collectParameters, readParameters } from './parameters.ts'
import { Resolver } from './resolver.ts'
import { SchemaRegistry } from './schema-registry.ts'
import { listSchemes, readSecurity } from './security.ts'
import { listRootServers, listServers, readRootServer, readServer } from './servers.ts'
import { shortNames } from './short-names.ts'
import { display, type Sources } from './source.ts'

export interface LoadOptions extends Corrections {
  include?: readonly string[]
  exclude?: readonly string[]
  names?: Renames | 'short'
  /** Marks each date-time as a Date. */
  dates?: boolean
  /** Marks each int64 and uint64 as a string. */
  int64?: 'string'
  /** How the API reads booleans in a query or a form. */
  booleans?: 'numbers'
  /** The required parameters that a call may leave out. */
  provided?: readonly string[]
  /** Moves from the start of every path to the end of every server. */
  basePath?: string
  /** The property in which replies have their rows. */
  envelope?: string
  /** Also reads the operations that filters leave out, so that a filter renames no connector. */
  unfiltered?: boolean
  /** Also reads the schemas of response headers. */
  headerSchemas?: boolean
  /** Also reads examples, and the rules that a value must keep and no type can say. */
  forMock?: boolean
}

const SUPPORTED_VERSION = /^[23](?:\.|$)/

function checkVersion(root: Node): void {
  const name = display(root.file)
  const version = root.text('openapi') ?? root.text('swagger') ?? root.text('swaggerVersion')
  if (version && SUPPORTED_VERSION.test(version.trim())) return
  if (version)
    throw new UserError(
      `${name} has the version "${version}". Convert it to Swagger 2.0 or OpenAPI 3.0, 3.1 or 3.2.`,
    )
  if (root.get('item').exists || root.get('collection').exists)
    throw new UserError(
      `${name} is a Postman collection, not an OpenAPI document. ` +
        'Convert it, or export the API as OpenAPI.',
    )
  if (root.get('asyncapi').exists)
    throw new UserError(
      `${name} is an AsyncAPI document. Use the OpenAPI document of the HTTP API.`,
    )
  throw new UserError(
    `${name} is not an OpenAPI document: it has no "openapi" or "swagger" field. ` +
      `Use the API's entry file, or add the field.`,
  )
}

async function readOperation(
  context: Context,
  { node, items, ...info }: Listed,
  name: string,
): Promise<Operation> {
  const parameters = await collectParameters(context, [...items, node])
  let body = await readBody(context, node, parameters)
  if (body && (info.method === 'GET' || info.method === 'HEAD')) {
    context.warn(
      `its body is left out, since fetch cannot send one with ${info.method}. ` +
        'Use QUERY or POST in the API.',
    )
    body = undefined
  }
  return {
    ...info,
    name,
    summary: node.text('summary'),
    description: node.text('description'),
    deprecated: !!node.flag('deprecated'),
    sunset: node.text('x-sunset'),
    server: [node, ...items].map((owner) => readServer(owner, context.root)).find(Boolean),
    servers: [node, ...items].map(listServers).find((urls) => urls.length) ?? [],
    parameters: await readParameters(context, parameters, info.path),
    body,
    responses: await readResponses(context, node),
    ...(await readSecurity(context, node)),
  }
}

/** The object that holds the named schemas, which some documents keep in another file. */
async function findComponents({
  root,
  swagger,
  resolver,
  warn,
}: Omit<Context, 'schemas'>): Promise<Node> {
  const components = swagger ? root.get('definitions') : root.get('components').get('schemas')
  try {
    return await resolver.deref(components)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    warn(error.message)
    return components
  }
}

/** An operation that was left out may be broken, which is no reason to fail. */
async function readUnfiltered(
  sources: Sources,
  root: Node,
  { basePath, envelope }: LoadOptions,
  warn: (message: string) => void,
): Promise<Api | undefined> {
  try {
    return await readApi(sources, root, { basePath, envelope }, [], true)
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    warn(
      `Connectors are named by the included operations alone, since another is faulty. ${error.message}`,
    )
  }
}

/** Reads a document of any version into the model. */
export async function loadApi(sources: Sources, options: LoadOptions = {}): Promise<Api> {
  const warnings: string[] = []
  const warn = (message: string): void => void warnings.push(message)
  const root = await readEntry(sources, options, warn)
  checkVersion(root)
  const api = await readApi(sources, root, options, warnings)
  if (options.unfiltered && api.operations.length < api.declared.length)
    api.unfiltered = await readUnfiltered(sources, root, options, (each) => api.warnings.push(each))
  return api
}

async function readApi(
  sources: Sources,
  root: Node,
  options: LoadOptions,
  warnings: string[],
  skipsOutsiders = false,
): Promise<Api> {
  const { include, exclude, names, dates, basePath = '', headerSchemas, forMock } = options
  const warn = (message: string): void => void warnings.push(message)
  const resolver = new Resolver(sources, root, warn)

  const swagger = root.get('swagger').exists
  const components = await findComponents({ root, swagger, resolver, warn })
  const schemas = new SchemaRegistry(resolver, components, { forMock, forInt64: !!options.int64 })
  const listed = await listOperations({ root, resolver, warn }, basePath)
  if (!listed.length) warn(`${display(root.file)} has no operations under "paths".`)
  const renames = names === 'short' ? shortNames(listed) : names
  checkRenames(renames, listed)

  const inside = skipsOutsiders && basePath ? listed.filter(({ fullPath }) => fullPath) : listed
  const kept = await applyFilters(inside, include, exclude, warn)
  refuseOutsiders(basePath, kept)
  const operations: Operation[] = []
  for (const [operation, name] of nameOperations(kept, renames, warn)) {
    const context: Context = {
      root,
      swagger,
      resolver,
      schemas,
      readsHeaderSchemas: headerSchemas,
      readsExamples: forMock,
      warn: (message) => warn(`${routeOf(operation)}: ${message}`),
    }
    const read = await readOperation(context, operation, name)
    operations.push({ ...read, server: withBasePath(read.server, basePath) })
  }

  await schemas.load()
  const onFault = (error: UserError): void =>
    warn(`${error.message} No operation needs it, so it is typed as unknown.`)
  const isFiltered = kept.length < listed.length
  if (!isFiltered) {
    schemas.includeUnused([root.get('webhooks'), root.get('x-webhooks')])
    await schemas.load(onFault)
  }
  await schemas.loadSubtypes(onFault)
  const named = schemas.finish(warn)
  for (const operation of operations) settleMediaTypes(operation, named)
  if (dates) markDates(operations, named)
  if (options.int64) markInt64(operations, named)
  if (options.provided) markProvided(operations, options.provided, warn)

  return {
    server: withBasePath(readRootServer({ root, swagger }), basePath),
    servers: listRootServers({ root, swagger }),
    operations: operations.sort((a, b) => compareText(a.name, b.name)),
    declared: listed.map(({ operationId, method, path, fullPath, tags }) => ({
      operationId,
      method,
      path,
      ...(fullPath && { fullPath }),
      tags,
    })),
    schemes: await listSchemes({ root, resolver }, operations),
    schemas: named,
    dates,
    int64: options.int64,
    booleans: options.booleans,
    envelope: options.envelope,
    warnings: [...new Set(warnings)],
  }
}
