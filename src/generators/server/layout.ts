import { compareText } from '../../spec/model.ts'
import { barePath, compareSpecificity, type RoutePlan } from './plan.ts'

/** A route as Nitro's router sees it: a segment is fixed text, or `[name]`. */
interface Route {
  segments: string[]
  /** Lower-case. Empty for a file that takes every method. */
  method: string
}

export interface RouteFile extends Route {
  file: string
  plans: RoutePlan[]
  /** The user's file that serves this route instead. */
  takenBy?: string
}

const NITRO_METHODS = /^(?:connect|delete|get|head|options|patch|post|put|trace)$/
const isDynamic = (segment: string): boolean => segment.startsWith('[')
const shapeOf = (segments: string[]): string =>
  segments.map((segment) => (/^\[\w+\]$/.test(segment) ? '[]' : segment)).join('/')

/** Any other segment becomes a parameter and is checked by the proxy. That also keeps every file inside its folder. */
function isPlainSegment(segment: string): boolean {
  return (
    /^[\w@][\w.@~-]{0,80}$/.test(segment) &&
    !/\.$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)|^(?:node_modules|_routes)$|\.(?:d|spec|test|stories|dev|prod|prerender)$/i.test(
      segment,
    )
  )
}

function parameterName(segment: string): string {
  const name = /\{([^}]*)\}/.exec(segment)?.[1] ?? ''
  return `[${
    name
      .replace(/(?<=.)(?:Id|ID|[_-]id)$/, '')
      .replace(/\W/g, '_')
      .slice(0, 40) || 'segment'
  }]`
}

function parseFile(file: string): Route {
  const [, path, method = ''] =
    /^(.*?)(?:\.(connect|delete|get|head|options|patch|post|put|trace))?(?:\.(?:dev|prod|prerender))?\.\w+$/.exec(
      file,
    )!
  return {
    method,
    segments: path!
      .replace(/(?:^|\/)index$/, '')
      .split('/')
      .filter((segment) => segment && !/^\(.*\)$/.test(segment)),
  }
}

function fileOf({ segments, method }: Route): string {
  const last = segments.at(-1)
  const needsIndex = !last || isDynamic(last) || last === 'index' || !method
  return `${[...segments, ...(needsIndex ? ['index'] : [])].join('/')}${method && `.${method}`}.ts`
}

/** Assigns operations to files. `userFiles` are the files in the folder that are not ours. */
export function layOutRoutes(plans: RoutePlan[], userFiles: string[]): RouteFile[] {
  const users = userFiles.map((file) => ({ file, ...parseFile(file) }))
  // The router follows one parameter name at each position, and a file system may not tell `Pet` from `pet`.
  const spellings = new Map<string, string>()
  const spell = (parents: string[], segment: string): string => {
    const position = shapeOf([...parents, segment.toLowerCase()])
    if (!spellings.has(position)) spellings.set(position, segment)
    return isDynamic(segment) || spellings.get(position) === segment
      ? spellings.get(position)!
      : spell(parents, '[segment]')
  }
  for (const { segments } of users)
    segments.forEach(
      (segment, index) => /^\[\w+\]$/.test(segment) && spell(segments.slice(0, index), segment),
    )

  const files = new Map<string, RouteFile>()
  const pathOf = ({ operation }: RoutePlan): string =>
    operation.route.slice(operation.route.indexOf(' ') + 1)
  for (const plan of plans.toSorted((a, b) => compareText(pathOf(a), pathOf(b)))) {
    const verb = plan.operation.route.split(' ')[0]!.toLowerCase()
    const segments: string[] = []
    for (const segment of barePath(pathOf(plan)).split('/').slice(1))
      segments.push(spell(segments, isPlainSegment(segment) ? segment : parameterName(segment)))
    const route = { segments, method: NITRO_METHODS.test(verb) ? verb : '' }
    const file = fileOf(route)
    const takenBy = users.find(
      (user) =>
        user.file === file ||
        (shapeOf(user.segments) === shapeOf(segments) &&
          (!user.method || user.method === route.method)),
    )?.file
    if (!files.has(file)) files.set(file, { ...route, file, plans: [], takenBy })
    files.get(file)!.plans.push(plan)
  }
  for (const { plans } of files.values())
    plans.sort((a, b) => compareSpecificity(pathOf(a), pathOf(b)))
  return [...files.values()]
}

/**
 * The router never turns back: with `/users/me` in it, `/users/me/keys` misses `/users/[id]/keys`.
 * These are the extra routes that lead such paths to their file.
 */
export function findDetours(files: RouteFile[]): { route: string; method: string; file: string }[] {
  const fixedChildren = new Map<string, Set<string>>()
  for (const { segments } of files) {
    for (const [index, segment] of segments.entries()) {
      const parent = shapeOf(segments.slice(0, index))
      if (!isDynamic(segment))
        fixedChildren.set(parent, (fixedChildren.get(parent) ?? new Set()).add(segment))
    }
  }
  const names = new Map(
    files.flatMap(({ segments }) =>
      segments.map((segment, index) => [shapeOf(segments.slice(0, index + 1)), segment] as const),
    ),
  )
  const taken = new Set(files.map(({ method, segments }) => `${method} ${shapeOf(segments)}`))

  return files
    .filter(({ takenBy }) => !takenBy)
    .flatMap(({ segments, method, file }) =>
      segments.flatMap((segment, index) => {
        // At the top, a fixed segment starts a different part of the API, or of the app.
        const siblings =
          index && isDynamic(segment)
            ? [...(fixedChildren.get(shapeOf(segments.slice(0, index))) ?? [])]
            : []
        return siblings
          .map((sibling) => segments.with(index, sibling))
          .flatMap((detour) => {
            if (taken.has(`${method} ${shapeOf(detour)}`)) return []
            taken.add(`${method} ${shapeOf(detour)}`)
            const spelt = detour.map((each, position) =>
              isDynamic(each)
                ? `:${(names.get(shapeOf(detour.slice(0, position + 1))) ?? '[segment]').slice(1, -1)}`
                : each,
            )
            return { route: `/${spelt.join('/')}`, method, file }
          })
      }),
    )
}
