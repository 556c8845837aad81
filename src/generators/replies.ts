import { type ReplyPlan, requiredPositions } from '../runtime/core/schema.ts'
import { essence, isText, streamFormat } from '../runtime/core/media.ts'
import { resolveSchema } from '../runtime/core/schemas/index.ts'
import type { Api, ApiResponse, Media, Operation, Schema } from '../document/model.ts'
import { isParsed } from '../document/media-types.ts'

/** Text is never parsed, so only a list of texts says more than that it is one. */
function textSchema({ schemas }: Api, schema: Schema): Schema {
  const isListed = resolveSchema(schema, schemas).enum?.every((each) => typeof each === 'string')
  return isListed ? schema : {}
}

function itemSchema(api: Api, { type, schema, eventName = {} }: Media): Schema {
  const kind = resolveSchema(schema, api.schemas).type
  // Such a schema describes the stream's bytes, not an item.
  if (streamFormat(type) !== 'events') return kind === 'binary' || kind === 'string' ? {} : schema
  const properties = [
    { name: 'event', schema: textSchema(api, eventName), required: false },
    { name: 'data', schema, required: true },
  ]
  return { type: 'object', properties }
}

/** The schema of the decoded data, as `types/operations.ts` types it. */
function dataSchema(api: Api, media: Media, { status }: ApiResponse): Schema {
  if (isParsed(media)) return media.schema
  if (/^[345]/.test(status)) return {}
  if (streamFormat(media.type)) return itemSchema(api, media)
  return isText(media.type) ? textSchema(api, media.schema) : {}
}

/** Copies schemas with only what shapes a type, so that what a type accepts a check accepts. */
class Outlines {
  /** A list and not recursion, since a chain of references can be longer than the stack. */
  private readonly wanted = new Map<string, [ref: string, isPart: boolean]>()

  private refer(ref: string, isPart: boolean): string {
    const name = isPart ? `${ref} as a part` : ref
    if (!this.wanted.has(name)) this.wanted.set(name, [ref, isPart])
    return name
  }

  /** A part of an `allOf` cannot forbid the properties that the other parts add. */
  of(schema: Schema, isPart = false): Schema {
    const { ref, exact, type, nullable, writeOnly, additional, prefixItems } = schema
    const inner = (child: Schema): Schema => this.of(child)
    const closed = isPart ? undefined : false
    return {
      ref: ref && this.refer(ref, isPart),
      exact,
      type,
      nullable,
      writeOnly,
      isInt64: schema.isInt64,
      enum: schema.enum,
      allOf: schema.allOf?.map((part, _, all) => this.of(part, isPart || all.length > 1)),
      anyOf: schema.anyOf?.map((member) => this.of(member, isPart)),
      subtypes: schema.subtypes && this.of(schema.subtypes, isPart),
      properties: schema.properties?.map(({ name, required, schema }) => ({
        name,
        required,
        schema: inner(schema),
      })),
      additional: additional === false ? closed : additional && inner(additional),
      patterns: schema.patterns?.map(({ pattern, schema }) => ({ pattern, schema: inner(schema) })),
      items: schema.items && inner(schema.items),
      prefixItems: prefixItems?.map(inner),
      minItems: prefixItems && requiredPositions(schema),
    }
  }

  finish({ schemas }: Api): ReplyPlan['schemas'] {
    const named: ReplyPlan['schemas'] = []
    // A loop over a map also visits what is added on the way.
    for (const [name, [ref, isPart]] of this.wanted)
      named.push([name, this.of(schemas.get(ref)!, isPart)])
    return named
  }
}

/** All that it takes to check one operation's replies, and nothing of any other's. */
export function planReplies(api: Api, { method, responses }: Operation): ReplyPlan {
  const outlines = new Outlines()
  const statuses = responses.map((response) => {
    const content = method === 'HEAD' || response.status === '204' ? [] : response.content
    const schemas = content.map((media) => [
      essence(media.type),
      outlines.of(dataSchema(api, media, response)),
    ])
    return [response.status, schemas]
  })
  return { statuses: Object.fromEntries(statuses), schemas: outlines.finish(api) }
}
