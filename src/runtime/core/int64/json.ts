import type { Values } from '../operation.ts'
import type { PlaceRule } from '../places/rules.ts'
import { isDigits, toDigits } from './digits.ts'
import { convertAt } from './walk.ts'

type Parse = (text: string) => unknown

/** An integer of 16 digits or more, which a number may not hold. It may also match in a string. */
const LONG = /(^\s*|[:,[]\s*)(-?[1-9]\d{15,})(?=\s*(?:[,}\]]|$))/g
const STRING_OR_LONG = /"[^"\\]*(?:\\.[^"\\]*)*"?|(?<![\d.eE+-])(-?[1-9]\d{15,})(?![\d.eE]|\s*:)/g

/** Starts a string that stands for a number. It is random, so that no real string has it. */
export function createTag(): string {
  return `~${Math.random().toString(36).slice(2, 10)}~`
}

/** Turns each tagged string of JSON text into the number that it stands for. */
export function untag(json: string, tag: string): string {
  return json.replace(new RegExp(`"${tag}(-?\\d+)"`, 'g'), '$1')
}

/** Parses JSON with a tagged string for each long integer, and counts those. */
export function parseTagged(
  text: string,
  tag: string,
  parse: Parse,
): [value: unknown, count: number] {
  const read = (tagged: string): [unknown, number] => [
    parse(tagged),
    (tagged.length - text.length) / (tag.length + 2),
  ]
  try {
    return read(text.replace(LONG, `$1"${tag}$2"`))
  } catch {
    // A match inside a string ends that string before the tag, which is never valid JSON. So the
    // slower way, which steps over strings, is needed only now. It throws if the text is at fault.
    return read(text.replace(STRING_OR_LONG, (match, long) => (long ? `"${tag}${long}"` : match)))
  }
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
