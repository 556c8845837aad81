import { parseArgs } from 'node:util'
import type { ArgsDef } from 'citty'
import { UserError } from '../errors.ts'
import type { Dialect } from '../runtime/mock/plan.ts'
import { toInput } from '../document/source.ts'

export const OVERLAY_FLAG = {
  overlay: {
    type: 'string',
    valueHint: 'file',
    description: 'An OpenAPI Overlay to apply first. Repeat it for more',
  },
} as const satisfies ArgsDef

/** How the API writes values, for the commands that speak to it or for it. */
export const VALUE_FLAGS = {
  int64: {
    type: 'string',
    valueHint: 'string',
    description: 'Keep every digit of an int64 or uint64, as a string in code',
  },
  booleans: {
    type: 'string',
    valueHint: 'numbers',
    description: 'Booleans in a query or a form are 1 and 0',
  },
} as const satisfies ArgsDef

export function valueOptionsOf({
  int64,
  booleans,
}: {
  int64?: string
  booleans?: string
}): Dialect {
  return {
    int64: choiceOf('int64', int64, ['string']),
    booleans: choiceOf('booleans', booleans, ['numbers']),
  }
}

/** Every value of a flag that may be repeated. citty keeps only the last. */
export function repeated(rawArgs: string[], flag: string): string[] | undefined {
  const options = { [flag]: { type: 'string', multiple: true } } as const
  const values = parseArgs({ args: rawArgs, options, strict: false }).values[flag]
  return (values as unknown[] | undefined)?.map((value) => {
    if (typeof value === 'string' && value && !value.startsWith('-')) return value
    throw new UserError(`--${flag} needs a value. Give it one, or leave it out.`)
  })
}

export function overlaysOf(rawArgs: string[]): string[] | undefined {
  return repeated(rawArgs, 'overlay')?.map((location) => toInput(location).url)
}

/** The value of a flag that has a few choices. */
export function choiceOf<const Choice extends string>(
  flag: string,
  value: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined
  throw new UserError(
    `--${flag} is "${value}". Use --${flag} ${choices.join('|')}, or leave it out.`,
  )
}
