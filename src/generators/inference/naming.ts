import pluralize from 'pluralize'
import type { ConnectorPart } from '../../options.ts'
import type { Operation } from '../../document/model.ts'
import { settleNames, toPascal } from '../../document/names.ts'
import { isParameter } from './paths.ts'
import { PREFIX, squash } from './words.ts'

export interface Collection {
  segments: string[]
  parts: Partial<Record<ConnectorPart, Operation>>
}

export function countParts(parts: Collection['parts']): number {
  return Object.values(parts).filter(Boolean).length
}

export function isLoneList(parts: Collection['parts']): boolean {
  return !!parts.getAll && countParts(parts) === 1
}

function plural(name: string): string {
  return toPascal(name).replace(/[A-Z][a-z]+$/, pluralize.plural)
}

/** The segments that say what a collection holds. */
function wordsOf({ segments }: Collection): string[] {
  return segments.filter((segment) => !isParameter(segment) && !PREFIX.test(segment))
}

function groupOf(collection: Collection): string {
  const { getAll, get, create, update, delete: remove } = collection.parts
  const tag = [getAll, get, create, update, remove]
    .map((operation) => operation?.tags[0])
    .find((tag) => tag && toPascal(tag))
  const name = tag ?? wordsOf(collection)[0] ?? collection.segments.at(-1)!
  return toPascal(name).replace(/(?<=.)Controller$/, '')
}

/** `/pets/{id}/used_by` says something about a pet, where `/pets/{id}/photos` is a collection. */
function isAside({ segments, parts }: Collection): boolean {
  return isLoneList(parts) && isParameter(segments.at(-2)) && !pluralize.isPlural(segments.at(-1)!)
}

function spellsGroup(group: string, word = ''): boolean {
  return squash(plural(word)) === squash(plural(group))
}

/** The collection that the group is named after. */
function findOwn(group: string, members: Collection[]): Collection | undefined {
  if (members.length === 1) return members[0]
  const named = members.filter((member) => {
    const matches = wordsOf(member).map((word) => spellsGroup(group, word))
    // `/stages/prompt/stages` holds one kind of stage, not all of them.
    const isOneKind = matches[0] && matches.includes(false)
    return matches.at(-1) && !isOneKind
  })
  return named.sort((a, b) => a.segments.length - b.segments.length)[0]
}

/** The group in the singular and the last `count` words of the path, as in `PetPhotos`. */
function qualifiedName(group: string, member: Collection, count: number): string {
  const words = wordsOf(member).slice(-count)
  const leading = words.slice(0, -1).filter((word) => !spellsGroup(group, word))
  const tail = plural([...leading, ...words.slice(-1)].join(' '))
  const stem = group.replace(/[A-Z][a-z]+$/, pluralize.singular)
  return squash(tail).includes(squash(stem)) ? tail : stem + tail
}

/** Each member's shortest name that no other member of the group would get. */
function distinctNames(group: string, members: Collection[]): Map<Collection, string> {
  const names = new Map<Collection, string>()
  for (const count of [1, 2, 3]) {
    const byName = Map.groupBy(members, (member) => qualifiedName(group, member, count))
    for (const [name, [member, rival]] of byName) {
      if (!rival && name !== plural(group) && !names.has(member!)) names.set(member!, name)
    }
  }
  return names
}

function longestName(group: string, member: Collection): string {
  const scope = member.segments.findLast(isParameter)
  return qualifiedName(group, member, 4) + (scope ? `By${toPascal(scope)}` : '')
}

/** Names each resource after its tag, else its first path segment, in the plural. */
export function nameCollections(collections: Collection[]): Map<Collection, string> {
  const wanted = new Map<Collection, string>()
  for (const [group, all] of Map.groupBy(collections, groupOf)) {
    const members = all.every(isAside) ? all : all.filter((member) => !isAside(member))
    const own = findOwn(group, members)
    const names = distinctNames(group, members)
    if (own) names.set(own, plural(group))
    for (const member of members)
      wanted.set(member, names.get(member) ?? longestName(group, member))
  }
  const shortestFirst = [...wanted.keys()].sort((a, b) => a.segments.length - b.segments.length)
  return settleNames(shortestFirst, (collection) => wanted.get(collection)!)
}
