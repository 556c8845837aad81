import { isDigits, toDigits, type Values } from '../values.ts'
import { type PlaceRule, type Places, ruleOfKey, selectVariants } from '../places.ts'

type Convert = (scalar: unknown) => unknown

/**
 * Converts each value that a rule marks. It changes parsed JSON in place and builds no paths, since
 * it must cost less than the parsing did.
 */
function convertAt(root: unknown, rootRule: PlaceRule, convert: Convert): unknown {
  /** A thunk builds its rule at each call. */
  const built = new Map<() => PlaceRule, PlaceRule>()
  /** The parts of a composition may lead to one rule in very many ways. It is followed once. */
  const seen = new Map<PlaceRule, Set<unknown>>()

  function visitInside(value: object, rule: Places, isComposed: boolean): void {
    const { fields, patterns, others, positions, items } = rule
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++)
        value[index] = visit(value[index], positions?.[index] ?? items, isComposed)
      return
    }
    const object = value as Values
    const isMap = patterns || others
    for (const key in isMap ? object : fields) {
      if (Object.hasOwn(object, key))
        object[key] = visit(object[key], isMap ? ruleOfKey(rule, key) : fields![key], isComposed)
    }
  }

  function visit(value: unknown, rule: PlaceRule | undefined, isComposed: boolean): unknown {
    if (!rule || value === null) return value
    const isScalar = typeof value !== 'object'
    if (rule === true) return isScalar ? convert(value) : value
    if (typeof rule === 'function') {
      if (isComposed && !isScalar) {
        const values = seen.get(rule) ?? seen.set(rule, new Set()).get(rule)!
        if (values.has(value)) return value
        values.add(value)
      }
      return visit(value, built.get(rule) ?? built.set(rule, rule()).get(rule), isComposed)
    }

    const { all, variants } = rule
    // An `allOf` that is an integer is marked as a whole, and a union's members are listed flat.
    if (isScalar) return variants?.some((each) => each.rule === true) ? convert(value) : value
    if (all) for (const part of all) visit(value, part, true)
    else if (variants)
      for (const each of selectVariants(value, variants)) visit(value, each.rule, true)
    else visitInside(value as object, rule, isComposed)
    return value
  }

  return visit(root, rootRule, false)
}

type Parse = (text: string) => unknown

/**
 * From 16 digits on, a JavaScript number may round an integer. Each `\d` is spelt out, since V8
 * then searches several times as fast as with `\d{16,}`.
 */
const LONG_DIGITS = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d+/g

/** Starts a string that stands for a number. It is random, so that no real string has it. */
export function createTag(): string {
  return `~${Math.random().toString(36).slice(2, 10)}~`
}

/** Turns each tagged string of JSON text into the number that it stands for. */
export function untag(json: string, tag: string): string {
  return json.replace(new RegExp(`"${tag}(-?\\d+)"`, 'g'), '$1')
}

function isEscaped(text: string, index: number): boolean {
  let start = index
  while (text[start - 1] === '\\') start--
  return (index - start) % 2 === 1
}

/** Where the integer that ends at `end` starts, or -1 if those digits are not all of a value. */
function startOfInteger(text: string, end: number): number {
  let start = end - 16
  while (text.charCodeAt(start - 1) >= 48 && text.charCodeAt(start - 1) <= 57) start--
  if (text[start] === '0') return -1
  if (text[start - 1] === '-') start--
  let next = end
  while (text.charCodeAt(next) <= 32) next++
  const [before = ',', after = ','] = [text[start - 1], text[next]]
  return ':,[ \t\r\n'.includes(before) && ',}]'.includes(after) ? start : -1
}

/** Parses JSON with a tagged string for each long integer, and counts those. */
export function parseTagged(
  text: string,
  tag: string,
  parse: Parse,
): [value: unknown, count: number] {
  const opening = `"${tag}`
  let tagged = ''
  let [copied, count] = [0, 0]
  let quote = text.indexOf('"')
  let isInString = false
  for (LONG_DIGITS.lastIndex = 0; LONG_DIGITS.test(text);) {
    const end = LONG_DIGITS.lastIndex
    for (; quote >= 0 && quote < end; quote = text.indexOf('"', quote + 1))
      if (!isInString || !isEscaped(text, quote)) isInString = !isInString
    const start = isInString ? -1 : startOfInteger(text, end)
    if (start < 0) continue
    tagged += `${text.slice(copied, start)}${opening}${text.slice(start, end)}"`
    copied = end
    count++
  }
  return [parse(tagged + text.slice(copied)), count]
}

/** Long integers that the document does not call int64 are numbers, as they are without it. */
function restoreNumbers(root: unknown, tag: string): unknown {
  const top = { root }
  const pending: Values[] = [top]
  for (let holder; (holder = pending.pop());) {
    for (const key of Object.keys(holder)) {
      const value = holder[key]
      if (value && typeof value === 'object') pending.push(value as Values)
      else if (typeof value === 'string' && value.startsWith(tag))
        holder[key] = Number(value.slice(tag.length))
    }
  }
  return top.root
}

/** Parses JSON, with every digit of each integer that the rule marks in a string. */
export function parseWithInt64(text: string, rule?: PlaceRule, parse: Parse = JSON.parse): unknown {
  if (!rule) return parse(text)
  const tag = createTag()
  const [parsed, count] = parseTagged(text, tag, parse)
  let left = count
  const value = convertAt(parsed, rule, (scalar) => {
    if (Number.isInteger(scalar)) return toDigits(scalar as number)
    if (typeof scalar !== 'string' || !scalar.startsWith(tag)) return scalar
    left--
    return scalar.slice(tag.length)
  })
  return left ? restoreNumbers(value, tag) : value
}

/** The same JSON text, with a number for each string of digits that the rule marks. */
export function unquoteInt64(json: string, rule?: PlaceRule): string {
  if (!rule) return json
  const tag = createTag()
  const tagged = convertAt(JSON.parse(json), rule, (scalar) =>
    isDigits(scalar) ? tag + scalar : scalar,
  )
  return untag(JSON.stringify(tagged), tag)
}
