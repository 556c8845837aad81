import { upperFirst } from 'scule'
import { compilePattern } from '../../runtime/core/pattern.ts'
import { essence, streamFormat } from '../../runtime/core/media.ts'
import {
  isSentIn,
  replyBranchesOf,
  resolveSchema,
  type Schemas,
  subtypesOf,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Media, Operation, Schema } from '../../document/model.ts'
import { Code, literal } from '../code.ts'
import type { Declaration } from '../scripts.ts'
import { findMarked, type Mark } from './marks.ts'
import { describeVariants } from './variants.ts'
import { isParsed } from '../../document/media-types.ts'

/** A `PlaceRule`, with code in place of its thunks. */
type Rule = boolean | object

const MAX_CHAIN = 100

/** Writes where values have a mark. A named schema's rule is written once, as a thunk. */
export class PlaceRules {
  private readonly schemas: Schemas
  private readonly mark: Mark
  private readonly isMarked: (schema: Schema) => boolean
  /** The schemas that rules refer to, by the name of their thunk. */
  private readonly referred = new Map<string, Schema>()
  private needs = new Set<string>()
  /**
   * Rollup overflows its stack on a chain of a thousand references. In a long chain each is written
   * as `Object(name)`, which returns the function unchanged and which Rollup does not follow.
   */
  private isLongChain = false

  constructor({ schemas }: Api, mark: Mark) {
    this.schemas = schemas
    this.isMarked = findMarked(schemas, mark)
    this.mark = mark
  }

  private refer(reference: Schema): Code {
    const subtypes = subtypesOf(reference, this.schemas)
    const name = `${subtypes ? `any${upperFirst(this.mark.prefix)}` : this.mark.prefix}$${reference.ref}`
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
      .filter((property) => isSentIn(this.mark.direction, property, this.schemas))
      .map(({ name, schema }) => [name, this.ruleOf(schema)] as const)
      // In a map, an unmarked property is listed too, or the rule for the other keys would apply to
      // it.
      .filter(([, rule]) => rule || isMap)
    return {
      fields: fields.length ? Object.fromEntries(fields) : undefined,
      patterns: isMap && byPattern.length ? byPattern : undefined,
      others: others || undefined,
    }
  }

  readonly ruleOf = (schema: Schema): Rule => {
    if (!this.isMarked(schema)) return false
    if (resolveSchema(schema, this.schemas)[this.mark.flag]) return true
    if (schema.ref) return this.refer(schema)
    if (schema.allOf) {
      const all = schema.allOf.map(this.ruleOf).filter(Boolean)
      return all.length === 1 ? all[0]! : { all }
    }
    if (schema.anyOf) {
      const members = replyBranchesOf(schema, this.schemas)
      return { variants: describeVariants(members, this.schemas, this.mark, this.ruleOf) }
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
    // Dates are made in whole events, and int64 values while an event's data is parsed.
    return rule && format === 'events' && this.mark.flag === 'isDate'
      ? { fields: { data: rule } }
      : rule
  }

  /** The rules of an operation's replies, or nothing if none of them has a marked value. */
  describe({ responses }: Operation): object | undefined {
    const hasValues = (media: Media): boolean => isParsed(media) || !!streamFormat(media.type)
    const byStatus = responses.map(({ status, content }) => ({
      status,
      rules: content.filter(hasValues).map((media) => [essence(media.type), this.mediaRule(media)]),
    }))
    const hasAny = ({ rules }: (typeof byStatus)[number]): boolean => rules.some(([, rule]) => rule)
    if (!byStatus.some(hasAny)) return undefined
    // A status without marked values is listed only to keep a range or `default` from applying to
    // it.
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

  /** The thunks that rules have referred to, by name. */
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
