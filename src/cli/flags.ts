import { parseArgs } from 'node:util'
import type { ArgsDef } from 'citty'
import { UserError } from '../errors.ts'
import { toInput } from '../spec/source.ts'

export const OVERLAY_FLAG = {
  overlay: {
    type: 'string',
    valueHint: 'file',
    description: 'An OpenAPI Overlay to apply first. Repeat it for more',
  },
} as const satisfies ArgsDef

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
