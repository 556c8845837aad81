import type { Api, Operation } from '../../document/model.ts'
import { claimName, toIdentifier } from '../../document/names.ts'
import { joinLines, RUNTIME } from '../code.ts'
import { prefixOf } from '../settings.ts'
import { type Aliases, OperationTypes } from './operations.ts'
import { commentOf, TypePrinter } from './printer.ts'
import { planViews, type View } from './views.ts'

function declareView({ name, schema, direction }: View, printer: TypePrinter): string {
  const head = printer.isObjectLiteral(schema, direction) ? `interface ${name}` : `type ${name} =`
  return `${commentOf(schema)}export ${head} ${printer.typeOf(schema, direction)}\n`
}

function aliasesOf({ name, body }: Operation, taken: Set<string>): Aliases {
  const alias = (kind: string): string => {
    const wanted = toIdentifier(name + kind)
    // A schema keeps its name.
    return claimName(taken.has(wanted) ? toIdentifier(`${name}Operation${kind}`) : wanted, taken)
  }
  return {
    Params: alias('Params'),
    Body: body ? alias('Body') : '',
    Response: alias('Response'),
    Error: alias('Error'),
  }
}

/** The contents of `types.d.ts`. */
export function generateTypes(api: Api, apiName: string): string {
  const taken = new Set(api.schemas.keys())
  const views = planViews(api, taken)
  const printer = new TypePrinter(api, views)
  const operationTypes = new OperationTypes(api, printer)
  const aliases = api.operations.map((operation) => aliasesOf(operation, taken))
  const declared = api.operations.map((operation, index) =>
    operationTypes.declare(operation, aliases[index]!),
  )
  const prefix = prefixOf(apiName)
  const prefixed = prefix
    ? aliases.flatMap(Object.values).filter((alias) => alias && !taken.has(prefix + alias))
    : []

  return joinLines(
    api.operations.length > 0 && `import type * as $ from '${RUNTIME}/core/index'\n`,
    views.all.map((view) => declareView(view, printer)),
    declared.flatMap(({ exported }) => [...exported, '']),
    prefixed.map((alias) => `export type ${prefix}${alias} = ${alias}`),
    'export interface $Operations {',
    declared.map(({ entry }) => entry),
    '}',
    printer.declarations,
  )
}
