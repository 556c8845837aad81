// Ajv on a document as it is written. It shares no code with the model, so it can judge the mock.
import { readFileSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { parseFile } from '../src/document/parse.ts'

type Json = Record<string, any> // eslint-disable-line @typescript-eslint/no-explicit-any

/** A value with the file that its references start from. */
interface Located {
  value: Json
  file: string
}

const SUBSCHEMA =
  /^(?:items|additionalProperties|not|if|then|else|contains|propertyNames|unevaluated\w+)$/
const SUBSCHEMA_LIST = /^(?:allOf|anyOf|oneOf|prefixItems)$/
const SUBSCHEMA_MAP = /^(?:properties|patternProperties|dependentSchemas)$/
const NOT_A_RULE =
  /^(?:\$id|id|\$schema|\$defs|definitions|examples?|default|discriminator|nullable|x-.*)$/

function toRegExp(pattern: string, flags: string): RegExp {
  if (pattern.startsWith('(?i)')) return toRegExp(pattern.slice(4), `${flags}i`)
  try {
    return new RegExp(pattern, flags)
  } catch {
    // Many documents have patterns that compile only without Unicode mode.
    return new RegExp(pattern)
  }
}

export class Judge {
  private readonly ajv = new Ajv2020({
    strict: false,
    logger: false,
    validateSchema: false,
    inlineRefs: false,
    code: { regExp: Object.assign(toRegExp, { code: 'toRegExp' }), optimize: false },
  })
  private readonly files = new Map<string, Json>()
  private readonly ids = new Map<string, string>()
  private readonly entry: string
  private readonly heedsDiscriminators: boolean

  /** Ajv ignores a discriminator, unless `heedsDiscriminators` is set. */
  constructor(path: string, heedsDiscriminators = false) {
    this.heedsDiscriminators = heedsDiscriminators
    this.entry = pathToFileURL(path).href
    addFormats(this.ajv)
  }

  private async locate(ref: string, from: string): Promise<Located & { id: string }> {
    const url = new URL(ref, from)
    const file = url.href.replace(/#.*/, '')
    if (!this.files.has(file))
      this.files.set(
        file,
        (await parseFile(readFileSync(fileURLToPath(file)), file, () => {})) as Json,
      )
    const steps = decodeURIComponent(url.hash).split('/').slice(1)
    const value = steps.reduce(
      (owner, step) => owner?.[step.replaceAll('~1', '/').replaceAll('~0', '~')],
      this.files.get(file)!,
    )
    return { value, file, id: url.href }
  }

  private async follow(start: Located): Promise<Located> {
    return start.value?.$ref ? this.follow(await this.locate(start.value.$ref, start.file)) : start
  }

  private async register(ref: string, from: string): Promise<string> {
    const target = await this.locate(ref, from)
    if (!this.ids.has(target.id)) {
      this.ids.set(target.id, `urn:schema:${this.ids.size}`)
      this.ajv.addSchema(await this.convert(target), this.ids.get(target.id))
    }
    return this.ids.get(target.id)!
  }

  /** Turns a `oneOf` into a choice of the one member that the discriminator's value names. */
  private selectByTag(schema: Json, value: Json): void {
    const { propertyName, mapping = {} } = value.discriminator
    const nameOf = (ref: string): string => ref.split('/').at(-1)!
    const members = value.oneOf.map(({ $ref }: Json, index: number) => {
      const tags = Object.keys(mapping).filter(
        (tag) => $ref && nameOf(mapping[tag]) === nameOf($ref),
      )
      const selected = tags.length ? { properties: { [propertyName]: { enum: tags } } } : {}
      return { allOf: [schema.oneOf[index], selected] }
    })
    schema.allOf = [...(schema.allOf ?? []), { anyOf: members }]
    delete schema.oneOf
  }

  /** OpenAPI's dialects as JSON Schema 2020, for a response: no `writeOnly` property may be there. */
  private async convert({ value, file }: Located): Promise<Json> {
    if (typeof value !== 'object' || !value) return value ?? {}
    const inner = (child: Json): Promise<Json> => this.convert({ value: child, file })
    const schema: Json = {}
    for (const [key, child] of Object.entries(value)) {
      if (key === '$ref') schema.$ref = await this.register(child, file)
      else if (SUBSCHEMA.test(key)) schema[key] = await inner(child)
      else if (SUBSCHEMA_LIST.test(key) || SUBSCHEMA_MAP.test(key)) {
        schema[key] = Array.isArray(child) ? [] : {}
        for (const name of Object.keys(child ?? {})) schema[key][name] = await inner(child[name])
      } else if (!NOT_A_RULE.test(key)) schema[key] = child
    }
    if (this.heedsDiscriminators && value.discriminator && value.oneOf)
      this.selectByTag(schema, value)
    if (!Array.isArray(schema.required)) delete schema.required
    if (schema.type === 'file') delete schema.type
    if (schema.type === 'int') schema.type = 'integer'
    for (const [name, property] of Object.entries<Json>(value.properties ?? {})) {
      const { value: target } = await this.follow({ value: property, file })
      if (!property?.writeOnly && !target?.writeOnly) continue
      schema.properties[name] = false
      schema.required &&= schema.required.filter((each: string) => each !== name)
    }
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ] as const)
      if (typeof schema[flag] === 'boolean') schema[flag] = schema[flag] ? schema[bound] : undefined
    return value.nullable || value['x-nullable'] ? { anyOf: [schema, { type: 'null' }] } : schema
  }

  /** Why a reply is not one that the operation declares, or nothing if it is. */
  async faultOf(method: string, path: string, response: Response): Promise<string | undefined> {
    const root = await this.locate(this.entry, this.entry)
    const step = (owner: Located, ...keys: string[]): Promise<Located> =>
      this.follow({ ...owner, value: keys.map((key) => owner.value?.[key]).find(Boolean) })
    const item = await step(await step(root, 'paths'), path)
    const others = await step(item, 'additionalOperations')
    const operation = await step(
      others.value?.[method] ? others : item,
      method,
      method.toLowerCase(),
    )
    const code = String(response.status)
    const declared = await step(await step(operation, 'responses'), code, `${code[0]}XX`, 'default')
    const text = await response.text()
    if (!response.ok || !declared.value) return `answered ${code}: ${text.slice(0, 300)}`

    const type = response.headers.get('content-type') ?? ''
    const media = declared.value.content
      ? await step(await step(declared, 'content'), type)
      : declared
    if (!media.value) return `answered in "${type}", which is not declared`
    const accepts = this.ajv.compile(await this.convert({ ...media, value: media.value.schema }))
    if (accepts(JSON.parse(text))) return undefined
    const { instancePath, message, params } =
      accepts.errors!.findLast(({ keyword }) => !/anyOf|type/.test(keyword)) ?? accepts.errors![0]!
    return `${instancePath || 'the body'} ${message} ${JSON.stringify(params)}`
  }
}
