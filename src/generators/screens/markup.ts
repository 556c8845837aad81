import { toCamel, toPascal } from '../../document/names.ts'
import { quote } from '../code.ts'

// A document's text reaches a written file only through the functions here.

const WIDTH = 100
const IDENTIFIER = /^[a-z_$][\w$]*$/i
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** Lines of code, in which `false` and `undefined` stand for none. */
export type Lines = string | false | undefined | Lines[]

function toLines(...lines: Lines[]): string[] {
  return lines.flatMap((each) => {
    if (Array.isArray(each)) return toLines(...each)
    return typeof each === 'string' ? each.split('\n') : []
  })
}

export function indent(...lines: Lines[]): string[] {
  return toLines(lines).map((line) => line && `  ${line}`)
}

/** Groups of lines, with an empty line between each two. */
export function paragraphs(...groups: Lines[]): string[] {
  const present = groups.map((group) => toLines(group)).filter((group) => group.length)
  return present.flatMap((group, index) => (index ? ['', ...group] : group))
}

/** Text for a template, where it can start neither a tag nor an interpolation. */
export function text(value: string): string {
  return value
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replace(/[&<>"{]/g, (char) => ENTITIES[char] ?? '&#123;')
}

export function attribute(name: string, value: string | undefined): string | undefined {
  return value && `${name}="${text(value)}"`
}

/** A string literal that can end neither a script block, an attribute nor an interpolation. */
export function string(value: string): string {
  const toEscape = (char: string): string => `\\u{${char.codePointAt(0)!.toString(16)}}`
  return quote(value).replace(/[<"]|&(?=[#\w])|\}(?=\})/g, toEscape)
}

export function scalar(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(scalar).join(', ')}]`
  return typeof value === 'string' ? string(value) : String(value)
}

/** A variable's name, in camelCase, made from a name in the document. */
export function variable(name: string): string {
  const words = toCamel(toPascal(name.replace(/[^a-z\d]+/gi, '-')))
  return /^[a-z]/i.test(words) ? words : `value${words}`
}

export function key(name: string): string {
  return IDENTIFIER.test(name) ? name : string(name)
}

/** `owner.name`, in brackets where the name needs them. */
export function member(owner: string, name: string, isOptional = false): string {
  if (IDENTIFIER.test(name)) return `${owner}${isOptional ? '?' : ''}.${name}`
  return `${owner}${isOptional ? '?.' : ''}[${string(name)}]`
}

/** A list between `open` and `close`: on one line if it is short, else one line for each item. */
export function list(open: string, items: string[], close: string): string[] {
  const space = open.endsWith('{') ? ' ' : ''
  const line = open + space + items.join(', ') + space + close
  if (line.length <= WIDTH) return [line]
  return [open, ...indent(items.map((item) => `${item},`)), close]
}

/** A tag is printed before its depth is known, so it leaves room for the usual indentation. */
const TAG_WIDTH = WIDTH - 10

export function tag(name: string, attributes: Lines[], ...children: Lines[]): string[] {
  const present = toLines(attributes)
  const inner = indent(children)
  const line = `<${[name, ...present].join(' ')}${inner.length ? '>' : ' />'}`
  const opening =
    line.length <= TAG_WIDTH ? [line] : [`<${name}`, ...indent(present), inner.length ? '>' : '/>']
  return inner.length ? [...opening, ...inner, `</${name}>`] : opening
}

export function component(script: Lines, template: Lines, generic?: string): string {
  const opening = `<script setup lang="ts"${generic ? ` generic="${generic}"` : ''}>`
  const lines = toLines(opening, script, '</script>', '', tag('template', [], template))
  return `${lines.join('\n')}\n`
}
