import { isSecret } from '../core/values.ts'
import { type LoggedBody, MAX_BODY_BYTES, type Pairs } from './entry.ts'
import { parseAsWritten } from './exact-json.ts'

export const MASK = '********'

/** More names than `isSecret` knows, since hiding too much does no harm in a log. */
const MORE_NAMES =
  /passw|passphrase|credential|signature|session[-_]?(?:id|key)|(?:private|access|subscription|signing)[-_]?key|[cx]srf|(?:^|[-_.[])(?:auth|jwt|otp|pwd|pass|pin|cvc|cvv|bearer|session)(?:$|\])/i
/** Too common as properties, but in a URL or a header they are credentials. */
const WIRE_NAMES = /(?:^|-)(?:key|sig)$/i

const JWT = /\beyJ[\w-]{4,2000}\.[\w-]+\.[\w-]*/g
const LOGIN_IN_URL = /(?<=\/\/)[^\s/?#@"]{1,500}(?=@)/g
/** A name and its value in text, with the part before the value as the first group. */
const NAMED_VALUES = [
  /("([^"\\]{1,100})"\s*:\s*")((?:[^"\\]|\\.)*)/g,
  /((?<![\w%.[\]-])([\w%.[\]-]{1,100})=["']?)([^\s&;"'<>\\]+)/g,
  /(<([\w:.-]{1,100})(?:\s[^<>]{0,200})?>)([^<]+)/g,
]

/**
 * A validation error names a field under a key like `FIELD`, and repeats its value under one like
 * `ECHO`.
 */
const FIELD = /^(?:loc|field|path|param|name|property|pointer|attribute)$/i
const ECHO = /^(?:input|value|(?:rejected|attempted|invalid)_?value|given|received)$/i
/** As in `tokenCount`, which is about a credential and is none. */
const AMOUNT = /(?:count|length|size|total|limit|used|ttl|age|expir\w*|[-_](?:at|in))$/i

/** With room to spare, so that a secret which crosses the log's limit is still found. */
const READ_LENGTH = MAX_BODY_BYTES * 2

/** A shorter one would hide ordinary words. */
const SHORTEST_SECRET = 6

/**
 * Masks the credentials of one call. What it has masked by name it also hides wherever else that
 * shows, as when an API repeats a key in its error.
 */
export class Masker {
  readonly #names: string[]
  readonly #secrets = new Set<string>()

  /** `names` are those of the document's security schemes. */
  constructor(names: string[] = []) {
    this.#names = names.map((name) => name.toLowerCase())
  }

  #isSecret(name: string): boolean {
    return isSecret(name) || MORE_NAMES.test(name) || this.#names.includes(name.toLowerCase())
  }

  #isSecretOnWire(name: string): boolean {
    return this.#isSecret(name) || WIRE_NAMES.test(name)
  }

  #remember(value: string): void {
    // `Bearer abc` and `a=1; b=2` hold their secrets after a word.
    const pieces = value.split(/; ?/).map((piece) => piece.replace(/^(?:\w+ |[\w.-]+=(?!=|$))/, ''))
    // Hiding the word "password" wherever it stands would tell what the password is.
    const isSought = (secret: string): boolean =>
      secret.length >= SHORTEST_SECRET &&
      !/^(?:password|secret|passphrase|credentials?|session)$/i.test(secret)
    for (const secret of [value, ...pieces].filter(isSought)) {
      this.#secrets.add(secret).add(JSON.stringify(secret).slice(1, -1))
      this.#secrets.add(encodeURIComponent(secret.toWellFormed()))
    }
  }

  /** Notes the credentials among named values, before any text that may repeat them is masked. */
  learn(pairs: Iterable<[string, unknown]>): void {
    for (const [name, value] of pairs) {
      if (typeof value !== 'string' || !this.#isSecretOnWire(name)) continue
      // The attributes of a cookie are no secret.
      this.#remember(name === 'set-cookie' ? value.split(';')[0]! : value)
    }
  }

  text(text: string): string {
    for (const secret of [...this.#secrets].sort((a, b) => b.length - a.length))
      text = text.replaceAll(secret, MASK)
    for (const pattern of NAMED_VALUES)
      text = text.replace(pattern, (all, start, name) =>
        this.#isSecret(name) ? start + MASK : all,
      )
    return text.replace(JWT, MASK).replace(LOGIN_IN_URL, MASK)
  }

  url(url: string): string {
    const maskPair = (pair: string): string => {
      const [name = ''] = new URLSearchParams(pair).keys()
      return this.#isSecretOnWire(name) ? `${pair.split('=')[0]}=${MASK}` : pair
    }
    return this.text(url.replace(/(?<=[?&])[^?&=]+=[^&]*/g, maskPair))
  }

  /** The scheme of an `Authorization` stays, since it tells what was sent. */
  headers(headers: Pairs): Pairs {
    return headers.map(([name, value]) => {
      const scheme = /^(?:Bearer|Basic|Token|Digest) /i.exec(value)?.[0] ?? ''
      return [name, this.#isSecretOnWire(name) ? scheme + MASK : this.text(value)]
    })
  }

  /** Whether the value under a key is a credential. `siblings` may say which field it echoes. */
  #isSecretAt(name: string, value: unknown, siblings: object): boolean {
    if (value === null || typeof value === 'boolean') return false
    if (ECHO.test(name) && this.#namesSecretField(siblings)) return true
    return this.#isSecret(name) && !(typeof value === 'number' && AMOUNT.test(name))
  }

  #namesSecretField(problem: object): boolean {
    return Object.entries(problem).some(([key, place]) => {
      const field = Array.isArray(place) ? place.at(-1) : place
      return FIELD.test(key) && typeof field === 'string' && this.#isSecret(field)
    })
  }

  /** Keys are left alone, since masking one would tell that it is the secret. */
  #maskJson(json: string): string {
    const data = parseAsWritten(json)
    const write = (
      replace: (name: string, value: unknown, isSecret: boolean) => unknown,
    ): string => {
      const isSecretAt = this.#isSecretAt.bind(this)
      return JSON.stringify(data, function (this: object, name, value) {
        return replace(name, value, isSecretAt(name, value, this))
      })
    }
    // A secret may be repeated before the place that names it.
    write((name, value, isSecret) => {
      if (isSecret && typeof value === 'string' && !/type$/i.test(name)) this.#remember(value)
      return value
    })
    return write((_name, value, isSecret) => {
      if (isSecret) return MASK
      return typeof value === 'string' ? this.text(value.slice(0, READ_LENGTH)) : value
    })
  }

  /** Each line of `jsonLines` is JSON. The result still has to be cut to the log's limit. */
  body(text: string, format: 'json' | 'jsonLines' | 'form' | 'text'): LoggedBody {
    if (format === 'json') return { text: this.#maskJson(text) }
    if (format === 'jsonLines')
      return { text: text.replace(/[^\n]+/g, (line) => this.#maskJson(line)) }
    if (format === 'form') this.learn(new URLSearchParams(text))
    const start = text.slice(0, READ_LENGTH)
    const masked = format === 'form' ? this.url(`?${start}`).slice(1) : this.text(start)
    return { text: masked, isCut: start !== text || undefined }
  }

  fields(form: FormData): LoggedBody {
    this.learn(form)
    const fields = [...form].map(([name, value]) => {
      if (typeof value !== 'string') return { name, value: value.name, isFile: true }
      const masked = this.#isSecret(name) ? MASK : this.body(value, 'text').text!
      return { name, value: masked, isFile: false }
    })
    return { fields }
  }
}
