import pluralize from 'pluralize'
import type { ConnectorPart } from '../../options.ts'
import type { Operation } from '../../spec/model.ts'
import { settleNames, toPascal } from '../../spec/names.ts'
import { squash } from './rows.ts'

export interface Collection {
  segments: string[]
  parts: Partial<Record<ConnectorPart, Operation>>
}

export const isParameter = (segment = ''): boolean => segment.includes('{')

function plural(name: string): string {
  return toPascal(name).replace(/[A-Z][a-z]+$/, pluralize.plural)
}

/** The segments that say what a collection holds. */
function wordsOf({ segments }: Collection): string[] {
  return segments.filter(
    (segment) => !isParameter(segment) && !/^(?:apis?|rest|all|v\d[\w.]*)$/i.test(segment),
  )
}

function groupOf(collection: Collection): string {
  const { getAll, get, create, update, delete: remove } = collection.parts
  const tag = [getAll, get, create, update, remove]
    .map((operation) => operation?.tags[0])
    .find((tag) => tag && toPascal(tag))
  return toPascal(tag ?? wordsOf(collection)[0] ?? collection.segments.at(-1)!).replace(
    /(?<=.)Controller$/,
    '',
  )
}

/** `/pets/{id}/used_by` says something about a pet, where `/pets/{id}/photos` is a collection. */
function isAside({ segments, parts }: Collection): boolean {
  const isLoneList = !!parts.getAll && Object.values(parts).filter(Boolean).length === 1
  return isLoneList && isParameter(segments.at(-2)) && !pluralize.isPlural(segments.at(-1)!)
}

/** The group's own collection takes its name. Others add theirs, and what leads to it where that is still not enough. */
function nameGroup(group: string, members: Collection[]): [Collection, string][] {
  const matchesGroup = (word = ''): boolean => squash(plural(word)) === squash(plural(group))
  // `/stages/prompt/stages` holds one kind of stage.
  const isOwn = (words: string[]): boolean =>
    matchesGroup(words.at(-1)) && (!matchesGroup(words[0]) || words.every(matchesGroup))
  const own =
    members.length === 1
      ? members[0]
      : members
          .filter((member) => isOwn(wordsOf(member)))
          .sort((a, b) => a.segments.length - b.segments.length)[0]
  const nameOf = (member: Collection, count: number): string => {
    const tail = plural(
      wordsOf(member)
        .slice(-count)
        .filter((word, index, all) => index === all.length - 1 || !matchesGroup(word))
        .join(' '),
    )
    const stem = group.replace(/[A-Z][a-z]+$/, pluralize.singular)
    return squash(tail).includes(squash(stem)) ? tail : stem + tail
  }
  return members.map((member) => {
    if (member === own) return [member, plural(group)]
    const count = [1, 2, 3].find(
      (count) =>
        nameOf(member, count) !== plural(group) &&
        members.every(
          (other) => other === member || nameOf(other, count) !== nameOf(member, count),
        ),
    )
    const scope = member.segments.findLast(isParameter)
    return [
      member,
      count ? nameOf(member, count) : nameOf(member, 4) + (scope ? `By${toPascal(scope)}` : ''),
    ]
  })
}

/** Names each resource after its tag, else its first path segment, in the plural. */
export function nameCollections(collections: Collection[]): Map<Collection, string> {
  const wanted = new Map(
    [...Map.groupBy(collections, groupOf)].flatMap(([group, members]) =>
      nameGroup(
        group,
        members.every(isAside) ? members : members.filter((member) => !isAside(member)),
      ),
    ),
  )
  return settleNames(
    [...wanted.keys()].sort((a, b) => a.segments.length - b.segments.length),
    (collection) => wanted.get(collection)!,
  )
}
