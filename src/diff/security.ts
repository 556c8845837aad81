import type { Operation } from '../document/model.ts'
import type { Report } from './change.ts'

/** Ways to be let in. Each lists the credentials and scopes that it needs together. */
type Alternatives = string[][]

/** Credentials are named by how they are sent, since a scheme's name is not on the wire. */
function alternativesOf({ security, scopes }: Operation): Alternatives {
  return security.map((schemes, index) => [
    ...schemes.map(({ type, name }) => (name ? `${type} ${name}` : type)).sort(),
    ...scopes[index]!.map((scope) => `scope ${scope}`).sort(),
  ])
}

/** Whether every client that `from` lets in is also let in by `to`. */
function staysAllowed(from: Alternatives, to: Alternatives): boolean {
  if (!to.length) return true
  const isEnough = (held: string[]): boolean =>
    to.some((needed) => needed.every((credential) => held.includes(credential)))
  return from.length ? from.every(isEnough) : isEnough([])
}

function describe([first, ...others]: string[]): string {
  return others.length ? `${first} with ${others.join(' and ')}` : first!
}

export function compareSecurity(before: Operation, after: Operation, report: Report): void {
  const from = alternativesOf(before)
  const to = alternativesOf(after)
  const taken = to.map(describe).join(' or ')
  const message = `now takes ${taken || 'no credentials'}`
  if (!staysAllowed(from, to)) report(true, 'security-tightened', '', message)
  else if (!staysAllowed(to, from)) report(false, 'security-loosened', '', message)
}
