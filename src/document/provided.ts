import { suggest } from '../errors.ts'
import type { Operation, Parameter } from './model.ts'

function isNamed({ name, in: location }: Parameter, wanted: string): boolean {
  return location === 'header' ? name.toLowerCase() === wanted.toLowerCase() : name === wanted
}

/** For the `provided` option: a call may leave these out, though the API still requires them. */
export function markProvided(
  operations: Operation[],
  names: readonly string[],
  warn: (message: string) => void,
): void {
  const all = operations.flatMap(({ parameters }) => parameters)
  const candidates = all.filter((each) => each.in === 'query' || each.in === 'header')
  for (const name of names) {
    const named = candidates.filter((parameter) => isNamed(parameter, name))
    for (const parameter of named.filter(({ required }) => required))
      Object.assign(parameter, { required: false, provided: true })
    if (named.length) continue
    const advice = all.some((parameter) => isNamed(parameter, name))
      ? ' Nothing can supply a path value or a cookie, so remove it.'
      : suggest(name, [...new Set(candidates.map((each) => each.name))]) || ' Remove it.'
    warn(`"provided" has "${name}", which is no operation's query parameter or header.${advice}`)
  }
}
