import { reachableFrom } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Schema } from '../../spec/model.ts'
import { toCamel, toIdentifier } from '../../spec/names.ts'
import { type Files, joinLines, literal, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import { prefixOf } from '../settings.ts'
import { describeRules } from '../zod-rules.ts'
import { bodySchema } from '../inference/rows.ts'

/**
 * Names that differ only in their capitals would meet in camelCase, so those keep the operation's
 * own spelling.
 */
export function schemaNames(api: Api, apiName: string): Map<Operation, string> {
  const camel = (operation: Operation): string => toCamel(prefixOf(apiName) + operation.name)
  const uses = Map.groupBy(api.operations.filter(bodySchema), camel)
  const names = new Map<Operation, string>()
  for (const [shared, group] of uses) {
    for (const operation of group) {
      const stem = group.length > 1 ? `_${operation.name}` : shared
      names.set(operation, toIdentifier(`${stem}BodySchema`))
    }
  }
  return names
}

export function generateSchemas(api: Api, apiName: string, warn: (message: string) => void): Files {
  const names = [...schemaNames(api, apiName)]
  const bodies = names.map(([operation]) => bodySchema(operation)!)
  const used = [...reachableFrom(bodies, api.schemas)].sort()
  const rulesOf = (schema: Schema): string =>
    literal(describeRules(schema, { api, direction: 'request', nameOf: ({ ref }) => ref!, warn }))
  return {
    'schemas.js': joinLines(
      `import { toZod } from '${RUNTIME}/connectors/zod'\n`,
      used.map((name) => `const $${name} = () => (${rulesOf(api.schemas.get(name)!)})`),
      '',
      names.map(
        ([operation, name]) =>
          `export const ${name} = /* @__PURE__ */ toZod(${rulesOf(bodySchema(operation)!)})`,
      ),
    ),
    'schemas.d.ts': joinLines(
      `import type { BodySchema } from '${RUNTIME}/connectors/types'`,
      "import type { $Operations } from './types.js'\n",
      names.map(
        ([operation, name]) => `export declare const ${name}: BodySchema<${typesOf(operation)}>`,
      ),
    ),
  }
}
