import { randomInt } from 'node:crypto'
import type { Values } from '../../runtime/core/operation.ts'
import type { Direction } from '../../runtime/core/schemas/index.ts'
import type { Api, Schema } from '../../spec/model.ts'
import { printSchemas } from './hey-api.ts'
import { toJsonSchema } from './json-schema.ts'
import type { Views } from './views.ts'

/** Strings and comments are matched too, so that an `Array<` inside one is stepped over. */
const ARRAY_OR_TEXT = /'(?:[^'\\]|\\.)*'|\/\*[\s\S]*?\*\/|\bArray</g

/** For a document whose own `Array` schema hides the global one. */
function qualifyArrays(type: string): string {
  return type.replace(ARRAY_OR_TEXT, (match) => (match === 'Array<' ? 'globalThis.Array<' : match))
}

/**
 * Turns schemas into TypeScript with hey-api. `typeOf` hands out a token for each,
 * and `expand` swaps them for types. Equal schemas are printed once.
 */
export class TypePrinter {
  /** Random, so that no text of a document can be taken for a token. None remains in the output. */
  private readonly prefix = `T${randomInt(2 ** 47)}x`
  private readonly tokens = new Map<string, string>()
  private readonly schemas: Record<string, Values> = {}
  private readonly code = new Map<string, string>()
  private readonly api: Api
  private readonly views: Views

  constructor(api: Api, views: Views) {
    this.api = api
    this.views = views
  }

  private tokenFor(identity: string): string {
    if (!this.tokens.has(identity)) this.tokens.set(identity, `${this.prefix}${this.tokens.size}`)
    return this.tokens.get(identity)!
  }

  private readonly token = (code: string): string => {
    const token = this.tokenFor(`code ${code}`)
    this.code.set(token, code)
    return token
  }

  typeOf(schema: Schema, direction: Direction): string {
    if (schema.ref && !schema.nullable && !schema.isDate)
      return this.views.nameOf(schema, direction)
    const translated = toJsonSchema(schema, {
      schemas: this.api.schemas,
      direction,
      typeName: this.views.nameOf,
      token: this.token,
      typeOf: (inner) => this.typeOf(inner, direction),
    })
    const token = this.tokenFor(JSON.stringify(translated))
    this.schemas[token] = translated
    return token
  }

  /** Whether a result of `typeOf` will be printed in braces, as the body of an interface is. */
  isObjectLiteral(type: string): boolean {
    return this.schemas[type]?.type === 'object'
  }

  async expand(text: string): Promise<string> {
    const printed = await printSchemas(this.schemas)
    // As a constant, a token comes back in quotes.
    const tokens = new RegExp(`('?)(${this.prefix}\\d+)\\1`, 'g')
    const hidesArray = this.api.schemas.has('Array')
    const textOf = (token: string): string => {
      if (this.code.has(token)) return this.code.get(token)!
      return hidesArray ? qualifyArrays(printed.get(token)!) : printed.get(token)!
    }
    const expandAll = (code: string): string =>
      code.replace(tokens, (_match, _quote, token) => expandAll(textOf(token)))
    return expandAll(text)
  }
}
