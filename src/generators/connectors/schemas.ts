import { reachableFrom } from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Schema } from '../../document/model.ts'
import { toCamel, toIdentifier } from '../../document/names.ts'
import { Code, type Files, joinLines, literal, RUNTIME } from '../code.ts'
import { typesOf } from '../composables.ts'
import { prefixOf } from '../settings.ts'
import { describeRules } from '../zod-rules.ts'
import { bodySchema } from '../inference/rows.ts'

/**
 * Names that differ only in their capitals would meet in camelCase, so those keep the operation's
 * own spelling.
 */
function schemaNames(api: Api, apiName: string): Map<Operation, string> {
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

/** The Zod schemas of forms, in `schemas.js`. */
export class BodySchemas {
  private readonly api: Api
  private readonly warn: (message: string) => void
  private readonly names: Map<Operation, string>
  /** What forms edit in place of a body, by export name. */
  private readonly forms = new Map<string, Schema>()

  constructor(api: Api, apiName: string, warn: (message: string) => void) {
    this.api = api
    this.warn = warn
    this.names = schemaNames(api, apiName)
  }

  ofBody(operation: Operation): Code | undefined {
    const name = this.names.get(operation)
    return name ? new Code(`schemas.${name}`) : undefined
  }

  ofForm(schema: Schema): Code {
    const name = `form$${this.forms.size + 1}`
    this.forms.set(name, schema)
    return new Code(`schemas.${name}`)
  }

  toFiles(): Files {
    const { api, warn, names } = this
    const exported = new Map(this.forms)
    for (const [operation, name] of names) exported.set(name, bodySchema(operation)!)
    const used = [...reachableFrom([...exported.values()], api.schemas)].sort()
    const rulesOf = (schema: Schema): string =>
      literal(describeRules(schema, { api, direction: 'request', nameOf: ({ ref }) => ref!, warn }))
    return {
      'schemas.js': joinLines(
        `import { toZod } from '${RUNTIME}/connectors/zod'\n`,
        used.map((name) => `const $${name} = () => (${rulesOf(api.schemas.get(name)!)})`),
        '',
        [...exported].map(
          ([name, schema]) => `export const ${name} = /* @__PURE__ */ toZod(${rulesOf(schema)})`,
        ),
      ),
      'schemas.d.ts': joinLines(
        `import type { BodySchema } from '${RUNTIME}/connectors/types'`,
        "import type { $Operations } from './types.js'\n",
        [...names].map(
          ([operation, name]) => `export declare const ${name}: BodySchema<${typesOf(operation)}>`,
        ),
      ),
    }
  }
}
