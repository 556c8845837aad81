import { essence, streamFormat } from '../media.ts'
import type { PlaceRule, Places, ReplyRules } from './rules.ts'

type Outcome = Pick<Response, 'status' | 'ok'>

/** A success that the document does not list is typed as one that it does. */
function rulesOfStatus(rules: ReplyRules, { status, ok }: Outcome): ReplyRules[string] {
  const success = ok && Object.keys(rules).find((listed) => listed.startsWith('2'))
  return (
    rules[status] ?? rules[`${Math.floor(status / 100)}XX`] ?? rules[success || 'default'] ?? {}
  )
}

/** Servers mislabel, so another media type that is read the same way will do. */
export function ruleOfReply(
  rules: ReplyRules,
  response: Outcome,
  mediaType: string,
): PlaceRule | undefined {
  const byMedia = rulesOfStatus(rules, response)
  const isAlike = (listed: string): boolean => streamFormat(listed) === streamFormat(mediaType)
  return byMedia[essence(mediaType)] ?? byMedia[Object.keys(byMedia).find(isAlike) ?? '']
}

export function ruleOfKey(
  { fields, patterns, others }: Places,
  key: string,
): PlaceRule | undefined {
  if (fields && Object.hasOwn(fields, key)) return fields[key]
  return patterns?.find(([pattern]) => pattern.test(key))?.[1] ?? others
}
