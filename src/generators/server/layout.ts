import { splitRoute } from '../../runtime/core/operation.ts'
import { compareText } from '../../document/model.ts'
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

const METHODS = 'connect|delete|get|head|options|patch|post|put|trace'
const NITRO_FILE = new RegExp(`^(.*?)(?:\\.(${METHODS}))?(?:\\.(?:dev|prod|prerender))?\\.\\w+$`)

const UNSAFE_ON_WINDOWS = /\.$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i
const SPECIAL_TO_NITRO = /^(?:node_modules|_routes)$|\.(?:d|spec|test|stories|dev|prod|prerender)$/i

const isDynamic = (segment: string): boolean => segment.startsWith('[')
/** `[id]`, as opposed to a catch-all such as `[...path]`. */
const isParameter = (segment: string): boolean => /^\[\w+\]$/.test(segment)

/** A route without the names of its parameters, which the router does not tell apart. */
function shapeOf(segments: string[]): string {
  return segments.map((segment) => (isParameter(segment) ? '[]' : segment)).join('/')
}

/**
 * Any other segment becomes a parameter and is checked by the proxy. That also keeps every file
 * inside its folder.
 */
function isPlainSegment(segment: string): boolean {
  if (UNSAFE_ON_WINDOWS.test(segment) || SPECIAL_TO_NITRO.test(segment)) return false
  return /^[\w@][\w.@~-]{0,80}$/.test(segment)
}

/** `{petId}` is `[pet]`. */
function parameterName(segment: string): string {
  const declared = /\{([^}]*)\}/.exec(segment)?.[1] ?? ''
  const withoutId = declared.replace(/(?<=.)(?:Id|ID|[_-]id)$/, '')
  const name = withoutId.replace(/\W/g, '_').slice(0, 40)
  return `[${name || 'segment'}]`
}

function parseFile(file: string): Route {
  const [, path = '', method = ''] = NITRO_FILE.exec(file)!
  const folders = path.replace(/(?:^|\/)index$/, '').split('/')
  const isGroup = (folder: string): boolean => /^\(.*\)$/.test(folder)
  return { method, segments: folders.filter((folder) => folder && !isGroup(folder)) }
}

function fileOf({ segments, method }: Route): string {
  const last = segments.at(-1)
  const needsIndex = !last || isDynamic(last) || last === 'index' || !method
  const path = needsIndex ? [...segments, 'index'] : segments
  const suffix = method ? `.${method}` : ''
  return `${path.join('/')}${suffix}.ts`
}

type Speller = (parents: string[], segment: string) => string

/**
 * Keeps the first spelling at each position. The router follows only one parameter name there, and
 * a file system may not tell `Pet` from `pet`.
 */
function createSpeller(): Speller {
  const spellings = new Map<string, string>()
  return function spell(parents, segment): string {
    const position = shapeOf([...parents, segment.toLowerCase()])
    const first = spellings.get(position) ?? segment
    spellings.set(position, first)
    return isDynamic(segment) || first === segment ? first : spell(parents, '[segment]')
  }
}

function pathOf({ operation: { route } }: RoutePlan): string {
  return splitRoute(route)[1]
}

function routeFor(plan: RoutePlan, spell: Speller): Route {
  const method = splitRoute(plan.operation.route)[0].toLowerCase()
  const segments: string[] = []
  for (const segment of barePath(pathOf(plan)).split('/').slice(1)) {
    const wanted = isPlainSegment(segment) ? segment : parameterName(segment)
    segments.push(spell(segments, wanted))
  }
  return { segments, method: METHODS.split('|').includes(method) ? method : '' }
}

function serves(own: Route, wanted: Route): boolean {
  const takesMethod = !own.method || own.method === wanted.method
  return takesMethod && shapeOf(own.segments) === shapeOf(wanted.segments)
}

/** Assigns operations to files. `userFiles` are the files in the folder that are not ours. */
export function layOutRoutes(plans: RoutePlan[], userFiles: string[]): RouteFile[] {
  const users = userFiles.map((file) => ({ file, ...parseFile(file) }))
  const spell = createSpeller()
  // The user's parameter names come first, so that our files adopt them.
  for (const { segments } of users) {
    for (const [index, segment] of segments.entries()) {
      if (isParameter(segment)) spell(segments.slice(0, index), segment)
    }
  }

  const files = new Map<string, RouteFile>()
  for (const plan of plans.toSorted((a, b) => compareText(pathOf(a), pathOf(b)))) {
    const route = routeFor(plan, spell)
    const file = fileOf(route)
    const takenBy = users.find((user) => user.file === file || serves(user, route))?.file
    if (!files.has(file)) files.set(file, { ...route, file, plans: [], takenBy })
    files.get(file)!.plans.push(plan)
  }
  for (const { plans } of files.values())
    plans.sort((a, b) => compareSpecificity(pathOf(a), pathOf(b)))
  return [...files.values()]
}

interface RouteTree {
  /** The fixed segments that follow each shape. */
  fixedChildren: Map<string, Set<string>>
  /** The last segment of each shape, as the files spell it. */
  names: Map<string, string>
}

function treeOf(files: RouteFile[]): RouteTree {
  const { fixedChildren, names }: RouteTree = { fixedChildren: new Map(), names: new Map() }
  for (const { segments } of files) {
    for (const [index, segment] of segments.entries()) {
      names.set(shapeOf(segments.slice(0, index + 1)), segment)
      if (isDynamic(segment)) continue
      const parent = shapeOf(segments.slice(0, index))
      const children = fixedChildren.get(parent) ?? new Set()
      fixedChildren.set(parent, children.add(segment))
    }
  }
  return { fixedChildren, names }
}

/**
 * The route, with each of its parameters in turn replaced by a fixed segment that competes with it.
 */
function variantsOf(segments: string[], { fixedChildren }: RouteTree): string[][] {
  return segments.flatMap((segment, index) => {
    // At the top, a fixed segment starts a different part of the API, or of the app.
    if (index === 0 || !isDynamic(segment)) return []
    const siblings = fixedChildren.get(shapeOf(segments.slice(0, index))) ?? []
    return [...siblings].map((sibling) => segments.with(index, sibling))
  })
}

/** In the router's own notation: `/users/:id`. */
function toRouterPath(segments: string[], { names }: RouteTree): string {
  const spelt = segments.map((segment, index) => {
    if (!isDynamic(segment)) return segment
    const name = names.get(shapeOf(segments.slice(0, index + 1))) ?? '[segment]'
    return `:${name.slice(1, -1)}`
  })
  return `/${spelt.join('/')}`
}

interface Detour {
  route: string
  method: string
  file: string
}

/**
 * Nitro 2's router does not backtrack: with `/users/me` in it, `/users/me/keys` misses
 * `/users/[id]/keys`.
 * These are the extra routes that lead such paths to their file.
 */
export function findDetours(files: RouteFile[]): Detour[] {
  const tree = treeOf(files)
  const keyOf = (method: string, segments: string[]): string => `${method} ${shapeOf(segments)}`
  const taken = new Set(files.map(({ method, segments }) => keyOf(method, segments)))

  const detours: Detour[] = []
  for (const { segments, method, file } of files.filter(({ takenBy }) => !takenBy)) {
    for (const variant of variantsOf(segments, tree)) {
      if (taken.has(keyOf(method, variant))) continue
      taken.add(keyOf(method, variant))
      detours.push({ route: toRouterPath(variant, tree), method, file })
    }
  }
  return detours
}
