import { compilePattern } from '../../runtime/core/pattern.ts'
import { essence, isJson, streamFormat } from '../../runtime/core/media.ts'
import {
  isSentIn,
  replyBranchesOf,
  resolveSchema,
  type Schemas,
  subtypesOf,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Media, Operation, Schema } from '../../spec/model.ts'
import { Code, literal } from '../code.ts'
import type { Declaration } from '../scripts.ts'
import { findDated } from './dated.ts'
import { describeVariants } from './variants.ts'

/** A `DateRule`, with code in place of its thunks. */
type Rule = boolean | object

const MAX_CHAIN = 100

/** Writes where replies have dates. A named schema's rule is written once, as a thunk. */
export class DateRules {
  private readonly schemas: Schemas
  private readonly hasDates: (schema: Schema) => boolean
  /** The schemas that rules refer to, by the name of their thunk. */
  private readonly referred = new Map<string, Schema>()
  private needs = new Set<string>()
  /**
   * Rollup follows each reference on its stack, and a thousand overflow it. It does not follow one
   * through a call, and `Object` returns a function as it is.
   */
  private isLongChain = false

  constructor({ schemas }: Api) {
    this.schemas = schemas
    this.hasDates = findDated(schemas)
  }

  private refer(reference: Schema): Code {
    const subtypes = subtypesOf(reference, this.schemas)
    const name = `${subtypes ? 'anyDates' : 'dates'}$${reference.ref}`
    this.referred.set(name, subtypes ?? this.schemas.get(reference.ref!)!)
    this.needs.add(name)
    return new Code(this.isLongChain ? `Object(${name})` : name)
  }

  private objectRule({ properties = [], patterns = [], additional }: Schema): Rule {
    const others = !!additional && this.ruleOf(additional)
    const byPattern = patterns.flatMap(({ pattern, schema }) => {
      const matcher = compilePattern(pattern)
      return matcher ? [[new Code(String(matcher)), this.ruleOf(schema)]] : []
    })
    const isMap = !!others || byPattern.some(([, rule]) => rule)
    const fields = properties
      .filter((property) => isSentIn('response', property, this.schemas))
      .map(({ name, schema }) => [name, this.ruleOf(schema)] as const)
      // In a map, a property without dates has to be told from the rest.
      .filter(([, rule]) => rule || isMap)
    return {
      fields: fields.length ? Object.fromEntries(fields) : undefined,
      patterns: isMap && byPattern.length ? byPattern : undefined,
      others: others || undefined,
    }
  }

  private readonly ruleOf = (schema: Schema): Rule => {
    if (!this.hasDates(schema)) return false
    if (resolveSchema(schema, this.schemas).isDate) return true
    if (schema.ref) return this.refer(schema)
    if (schema.allOf) {
      const all = schema.allOf.map(this.ruleOf).filter(Boolean)
      return all.length === 1 ? all[0]! : { all }
    }
    if (schema.anyOf) {
      const members = replyBranchesOf(schema, this.schemas)
      return { variants: describeVariants(members, this.schemas, this.ruleOf) }
    }
    if (schema.type !== 'array') return this.objectRule(schema)
    return {
      positions: schema.prefixItems?.map(this.ruleOf),
      items: (schema.items && this.ruleOf(schema.items)) || undefined,
    }
  }

  private mediaRule({ type, schema }: Media): Rule {
    const format = streamFormat(type)
    // Such a schema describes the stream's bytes, not an item.
    const isRaw = format && format !== 'events' && resolveSchema(schema, this.schemas).isDate
    const rule = !isRaw && this.ruleOf(schema)
    return rule && format === 'events' ? { fields: { data: rule } } : rule
  }

  /** A descriptor's `dates`, or nothing for an operation without any. */
  describe({ responses }: Operation): object | undefined {
    const isParsed = ({ type }: Media): boolean =>
      isJson(type) || essence(type) === '*/*' || !!streamFormat(type)
    const byStatus = responses.map(({ status, content }) => ({
      status,
      rules: content.filter(isParsed).map((media) => [essence(media.type), this.mediaRule(media)]),
    }))
    const hasAny = ({ rules }: (typeof byStatus)[number]): boolean => rules.some(([, rule]) => rule)
    if (!byStatus.some(hasAny)) return undefined
    // A status without dates is listed only to keep a wider one from applying to it.
    const hasWider = byStatus.some((each) => hasAny(each) && !/^\d+$/.test(each.status))
    const listed = byStatus.filter((each) => hasAny(each) || hasWider || each.status[0] === '2')
    return Object.fromEntries(
      listed.map(({ status, rules }) => [status, Object.fromEntries(rules)]),
    )
  }

  /** The names of the thunks that have been referred to since the last call. */
  takeNeeds(): string[] {
    const needs = [...this.needs]
    this.needs = new Set()
    return needs
  }

  /** The thunks that `describe` has referred to, by name. */
  declarations(): Map<string, Declaration> {
    const declarations = new Map<string, Declaration>()
    // A loop over a map also visits what is added on the way.
    for (const [name, schema] of this.referred) {
      this.isLongChain = declarations.size >= MAX_CHAIN
      const value = literal(this.ruleOf(schema))
      declarations.set(name, { value, isThunk: true, needs: this.takeNeeds() })
    }
    return declarations
  }
}
