import {
  isSentIn,
  meaningOf,
  mergedOf,
  propertiesOf,
  type Schemas,
  variantsOf,
} from '../../runtime/core/schemas/index.ts'
import { MockRefusal } from '../../runtime/mock/refusal.ts'
import { Maker } from '../../runtime/mock/values/maker.ts'
import type { Schema } from '../../document/model.ts'

/** A schema that requires itself has no end. */
const MAX_DEPTH = 8

/** Makes a request's values to start editing from. They fit their schemas, and are few. */
export class Sampler {
  private readonly schemas: Schemas
  private readonly maker: Maker

  constructor(schemas: Schemas) {
    this.schemas = schemas
    this.maker = new Maker(schemas, { seed: 1, count: 1, now: new Date() })
  }

  private scalarOf(schema: Schema, name: string): unknown {
    try {
      return this.maker.create([{ ...schema, nullable: false }], { key: name, place: name, name })
    } catch (error) {
      // No value fits such a schema, so whoever sends it has to choose.
      if (error instanceof MockRefusal) return ''
      throw error
    }
  }

  /** What is required, or else the first level. A file is a Blob. */
  sampleOf(given: Schema, name: string, depth = 0): unknown {
    const { schemas } = this
    const [variant = given] = variantsOf(meaningOf(given, schemas), schemas)
    const schema = mergedOf(variant, schemas)
    const { type, items = {}, prefixItems, minItems = 0, default: fallback } = schema
    const inner = (child: Schema, key = name): unknown => this.sampleOf(child, key, depth + 1)
    if (depth > MAX_DEPTH) return null
    if (type === 'binary') return new Blob()
    if (type === 'array')
      return (
        prefixItems?.map((item) => inner(item)) ??
        Array.from({ length: Math.max(minItems, Number(depth < 3)) }, () => inner(items))
      )

    const sent = propertiesOf(variant, schemas).filter((each) => isSentIn('request', each, schemas))
    if (sent.length || type === 'object') {
      const required = sent.filter((each) => each.required)
      const shown = required.length || depth ? required : sent.slice(0, 5)
      return Object.fromEntries(shown.map(({ name, schema }) => [name, inner(schema, name)]))
    }
    const isDefaultValid =
      fallback != null && fallback !== '' && this.maker.fits([variant], fallback)
    const value = isDefaultValid ? fallback : (schema.enum?.[0] ?? this.scalarOf(variant, name))
    return schema.isInt64 ? String(value) : value
  }
}
