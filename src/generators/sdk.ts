import { type Api, type Operation, routeOf } from '../document/model.ts'
import { settleNames, toCamel } from '../document/names.ts'
import { type Files, joinLines, propertyKey, quote, RUNTIME } from './code.ts'
import { operationComment, typesOf } from './composables.ts'
import { descriptorName } from './descriptors.ts'
import { type Operations, printValue } from './scripts.ts'
import type { Settings } from './settings.ts'

/** `request` is the SDK's own method, and a `then` would make it look like a promise. */
const RESERVED = /^(?:request|then|__proto__)$/

/**
 * Each operation under its name in camelCase, and under its operationId too where that is spelt
 * otherwise.
 */
export function methodsOf({ operations }: Api): [string, Operation][] {
  const uses = Map.groupBy(operations, ({ id }) => id)
  const byId = new Map(
    operations
      .filter(({ id }) => uses.get(id)!.length === 1 && !RESERVED.test(id))
      .map((operation) => [operation.id, operation]),
  )
  const camel = (operation: Operation): string => {
    const name = toCamel(operation.name)
    const belongsToAnother = byId.has(name) && byId.get(name) !== operation
    return RESERVED.test(name) || belongsToAnother ? `${name}Operation` : name
  }
  const methods = new Map(byId)
  for (const [operation, name] of settleNames(operations, camel)) methods.set(name, operation)
  return [...methods]
}

function methodTable(api: Api, { routes }: Pick<Settings, 'routes'>, namespace: string): string[] {
  return methodsOf(api).map(([name, operation]) => {
    const descriptor = `${namespace}${descriptorName(operation)}`
    // Behind server routes a descriptor has no server, since it reaches the browser.
    const server = routes && (operation.server ?? api.server)
    const method = server ? `{ ...${descriptor}, server: ${quote(server)} }` : descriptor
    return `  ${propertyKey(name)}: ${method},`
  })
}

function sdkTypes(api: Api): string[] {
  return [
    'interface Routes$ {',
    ...api.operations.map((operation) => `  ${quote(routeOf(operation))}: ${typesOf(operation)}`),
    '}\n',
    'export interface Sdk<Init = RequestInit> {',
    '  /** Calls an operation by its method and path. */',
    '  request: Request$<Routes$, Init>',
    ...methodsOf(api).map(([name, operation]) => {
      const comment = operationComment(operation, '  ')
      return `${comment}  ${propertyKey(name)}: Method$<${typesOf(operation)}, Init>`
    }),
    '}\n',
  ]
}

const TYPE_IMPORTS = [
  'import type { SdkConfig as Config$, SdkMethod as Method$, SdkRequest as Request$ } ' +
    `from '${RUNTIME}/core/index'`,
  "import type { $Operations } from './types.js'",
]
const COMMENT =
  '/** A typed client. An HTTP failure is a result; only a request that gets no answer rejects. */'

export function generateSdk(api: Api, settings: Settings): Files {
  return {
    'sdk.js': joinLines(
      `import { createClient } from '${RUNTIME}/core/index'`,
      "import * as operations from './operations.js'\n",
      'export const methods = {',
      methodTable(api, settings, 'operations.'),
      '}\n',
      'export const createSdk = config => createClient(methods, config)',
    ),
    'sdk.d.ts': joinLines(
      TYPE_IMPORTS,
      "\nexport type * from './types.js'\n",
      sdkTypes(api),
      COMMENT,
      'export declare function createSdk<Init = RequestInit>(config?: Config$<Init>): Sdk<Init>',
    ),
  }
}

/**
 * The SDK as one TypeScript file beside its types. With only type imports between them,
 * it runs alike after `tsc`, in a bundler and under Node's type stripping.
 */
export function generateStandaloneSdk(api: Api, operations: Operations): string {
  const { imports, shared, descriptors } = operations
  return joinLines(
    `import { createClient, type Operation as Operation$ } from '${RUNTIME}/core/index'`,
    TYPE_IMPORTS,
    imports.map((line) => `${line}\n`),
    shared.size > 1 && `import type { PlaceRule as PlaceRule$ } from '${RUNTIME}/core/index'\n`,
    // Rules refer to each other, so TypeScript cannot infer their types.
    [...shared].map(
      ([name, each]) =>
        `const ${name}${each.isThunk ? '' : ": Operation$['api']"} = ${printValue(each, ': PlaceRule$')}`,
    ),
    '',
    [...descriptors].map(([name, { fields }]) => `const ${name}: Operation$ = { ${fields} }`),
    '',
    "export type * from './types.js'\n",
    sdkTypes(api),
    'const methods = {',
    methodTable(api, {}, ''),
    '}\n',
    COMMENT,
    'export function createSdk<Init = RequestInit>(config?: Config$<Init>): Sdk<Init> {',
    '  return createClient(methods, config as Config$) as Sdk<Init>',
    '}',
  )
}
