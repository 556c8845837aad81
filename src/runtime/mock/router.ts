import { placeholdersIn } from '../core/operation.ts'
import { compilePattern } from '../core/pattern.ts'
import { suggest } from '../core/suggest.ts'
import { toPattern } from '../server/path-pattern.ts'
import type { MockOperation } from './plan.ts'
import { MockRefusal } from './refusal.ts'

export interface Match {
  operation: MockOperation
  /** Each path parameter's text, still encoded. */
  values: Map<string, string>
  /** Set where a more specific path fits too, and lacks the method. */
  shadowed?: MockRefusal
}

interface Route {
  operation: MockOperation
  template: string
  /** Some documents tell equal paths apart by a fixed query, as in `/objects?uploads`. */
  fixedQuery: string[]
  /** Compiled when it is first needed, since a large document has thousands. */
  pattern?: RegExp
}

/** Comparing a long path with every other would take seconds. */
const MAX_COMPARED = 200

function toRoute(operation: MockOperation): Route {
  const [template = '', query] = operation.path.replace(/#.*/, '').split('?')
  return { operation, template, fixedQuery: [...new URLSearchParams(query).keys()] }
}

function depthOf(path: string): number {
  return path.replace(/\/$/, '').split('/').length
}

function capture(route: Route, path: string): string[] | undefined {
  route.pattern ??= toPattern(route.template)
  return route.pattern.exec(path)?.slice(1)
}

/** Paths such as `/v1/{name}` and `/v1/{name_1}` may differ only in their parameters' patterns. */
function withFittingValues(routes: Route[], path: string): Route[] {
  const fits = (route: Route): boolean =>
    placeholdersIn(route.template).every((name, index) => {
      const { parameters } = route.operation
      const { pattern } =
        parameters.find((each) => each.in === 'path' && each.name === name)?.schema ?? {}
      const text = capture(route, path)![index]!.replace(/%2f/gi, '/')
      // Unanchored, `shelves/[^/]+` would take a book's name too.
      return !pattern || compilePattern(`^(?:${pattern})$`)?.test(text) !== false
    })
  // The methods of one path are no rivals, though only some of them may state a pattern.
  const isAlike = (a: Route, b: Route): boolean =>
    a.template !== b.template && a.pattern!.source === b.pattern!.source
  return routes.filter(
    (route) => fits(route) || !routes.some((other) => isAlike(route, other) && fits(other)),
  )
}

/** The path values that stand in a fixed query, as in `/books?id=eq.{id}`. */
function valuesInQuery({ operation }: Route, query: URLSearchParams): [string, string][] {
  return [...new URLSearchParams(operation.path.split('?')[1])].flatMap(([key, template]) => {
    const [, prefix = '', name] = /^([^{]*)\{([^}]+)\}$/.exec(template) ?? []
    const text = query.get(key)
    return name && text?.startsWith(prefix)
      ? [[name, encodeURIComponent(text.slice(prefix.length))]]
      : []
  })
}

function wrongMethod(method: string, path: string, routes: Route[]): MockRefusal {
  const allow = [...new Set(routes.map(({ operation }) => operation.method))].sort().join(', ')
  return new MockRefusal(405, `${path} has no ${method}. Use ${allow}.`, { headers: { allow } })
}

export class Router {
  private readonly byDepth = new Map<number, Route[]>()

  constructor(operations: MockOperation[]) {
    for (const route of operations.map(toRoute)) {
      const depth = depthOf(route.template)
      if (!this.byDepth.has(depth)) this.byDepth.set(depth, [])
      this.byDepth.get(depth)!.push(route)
    }
  }

  private routesAt(path: string): Route[] {
    return this.byDepth.get(depthOf(path))?.filter((route) => capture(route, path)) ?? []
  }

  has(path: string): boolean {
    return this.routesAt(path).length > 0
  }

  private unknownPath(path: string): MockRefusal {
    const shown = path.slice(0, MAX_COMPARED)
    const segments = shown.split('/')
    // With the request's own values in it, `/pet/{petId}` is near to `/pets/1`.
    const fill = (template: string): string =>
      template
        .split('/')
        .map((segment, index) => (segment.startsWith('{') && segments[index]) || segment)
        .join('/')
    const templates = [...this.byDepth.values()].flat().map(({ template }) => template)
    return new MockRefusal(
      404,
      `The document has no path ${shown}.${suggest(shown, templates, fill)}`,
    )
  }

  match(method: string, path: string, query: URLSearchParams): Match {
    const routes = withFittingValues(this.routesAt(path), path)
    if (!routes.length) throw this.unknownPath(path)
    const taking = (wanted: string): Route[] =>
      routes.filter(({ operation }) => operation.method === wanted)
    const candidates = [...taking(method), ...(method === 'HEAD' ? taking('GET') : [])]
    if (!candidates.length) throw wrongMethod(method, path, routes)

    const isAskedFor = ({ fixedQuery }: Route): boolean => fixedQuery.every((key) => query.has(key))
    const asked = candidates.filter(isAskedFor)
    const found =
      asked.find(({ fixedQuery }) => fixedQuery.length) ??
      asked.find(({ template }) => template.endsWith('/') === path.endsWith('/')) ??
      asked[0] ??
      candidates[0]!

    const texts = capture(found, path)!
    const names = placeholdersIn(found.template)
    const rivals = routes.filter((route) => capture(route, path)!.length < texts.length)
    return {
      operation: found.operation,
      values: new Map([
        ...names.map((name, index) => [name, texts[index]!] as const),
        ...valuesInQuery(found, query),
      ]),
      shadowed: rivals.length ? wrongMethod(method, path, rivals) : undefined,
    }
  }
}
