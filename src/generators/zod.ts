import { isJson, isText } from '../runtime/core/media.ts'
import { type Direction, isUnknown, resolveSchema } from '../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../document/content.ts'
import type { Api, Media, Schema } from '../document/model.ts'
import { claimName, toIdentifier } from '../document/names.ts'
import { type Files, joinLines, literal, RUNTIME } from './code.ts'
import { typesOf } from './composables.ts'
import { planViews } from './types/views.ts'
import { describeRules } from './zod-rules.ts'

const ADAPTER = `export { forVeeValidate } from '${RUNTIME}/connectors/vee-validate'`

interface Export {
  name: string
  rules: string
  type: string
}

/**
 * `#openapi/zod`. It has one thunk for each type of `types.d.ts`, so the two agree. A named schema
 * is its request side, unless no request has it.
 */
export function generateZod(api: Api): Files {
  const views = planViews(api, new Set(api.schemas.keys()))
  const rulesOf = (schema: Schema, direction: Direction): string =>
    literal(describeRules(schema, { api, direction, nameOf: views.nameOf }))

  const named = [...api.schemas.keys()].map((ref): Export => ({
    name: `${ref}Schema`,
    rules: rulesOf({ ref }, 'request'),
    type: `$Schema<$types.${views.nameOf({ ref }, 'request')}>`,
  }))
  const taken = new Set(named.map(({ name }) => name))
  const bodies = api.operations.flatMap((operation): Export[] => {
    const media = operation.body?.content[0]
    if (!media) return []
    // As with types, a schema keeps its name.
    const kind = api.schemas.has(`${operation.name}Body`) ? 'OperationBody' : 'Body'
    const name = claimName(toIdentifier(`${operation.name}${kind}Schema`), taken)
    const rules = rulesOf(sentSchema(api, media), 'request')
    return [{ name, rules, type: `$Body<$types.${typesOf(operation)}>` }]
  })

  const exports = [...named, ...bodies]
  return {
    'zod.js': joinLines(
      `import { toFormSchema } from '${RUNTIME}/connectors/vee-validate'`,
      `${ADAPTER}\n`,
      views.all.map(
        ({ name, schema, direction }) => `const $${name} = () => (${rulesOf(schema, direction)})`,
      ),
      '',
      exports.map(
        ({ name, rules }) => `export const ${name} = /* @__PURE__ */ toFormSchema(${rules})`,
      ),
    ),
    'zod.d.ts': joinLines(
      `import type { BodySchema as $Body, SchemaOf as $Schema } from '${RUNTIME}/connectors/types'`,
      "import type * as $types from './types.js'\n",
      ADAPTER,
      exports.map(({ name, type }) => `export declare const ${name}: ${type}`),
    ),
  }
}

/** Text and bytes are sent as they are, whatever their schema says of the contents. */
function sentSchema({ schemas }: Api, { type, schema }: Media): Schema {
  const resolved = resolveSchema(schema, schemas)
  if (isJson(type)) return schema
  if (isMultipart(type) || isUrlencoded(type))
    return isUnknown(resolved) ? { type: 'object' } : schema
  if (isText(type)) {
    const isTextual =
      resolved.type === 'string' || resolved.enum?.every((value) => typeof value === 'string')
    return isTextual ? { ...resolved, isDate: undefined } : { type: 'string' }
  }
  return resolved.type === 'binary' ? schema : { anyOf: [{ type: 'string' }, { type: 'binary' }] }
}
