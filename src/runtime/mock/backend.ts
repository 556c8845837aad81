import type { Exchange } from './exchange.ts'
import { handlerFor, runHandler, warnOfStrays } from './handlers.ts'
import type { MockPlan, Role } from './plan.ts'
import { Recent } from './recent.ts'
import { MockRefusal } from './refusal.ts'
import { chooseReply, readPreference } from './reply/choose.ts'
import { type Choice, madeUpData } from './reply/data.ts'
import { refuse } from './reply/errors.ts'
import { type Outcome, REDIRECT_TARGET, respond } from './reply/respond.ts'
import { pause } from './reply/stream.ts'
import { readBody } from './request/body.ts'
import { readParams } from './request/params.ts'
import { validateRequest } from './request/validate.ts'
import { type Match, Router } from './router.ts'
import { act } from './state/act.ts'
import { Collection } from './state/collection.ts'
import { type Scope, seedRows } from './state/seeds.ts'
import { Store } from './state/store.ts'
import type { Values } from '../core/values.ts'
import type { AnyHandlers, CreateMockOptions } from './types.ts'
import { Maker } from './values/maker.ts'
import { visitorOf } from './incoming.ts'

export type BackendOptions = CreateMockOptions<AnyHandlers>

const DAY_MS = 86_400_000
const KEPT_VALUES = 500
const KEPT_SEEDED_ROWS = 5000

/** A document's API, as one function from a web `Request` to a `Response`. */
export class Backend {
  readonly store = new Store()
  private readonly plan: MockPlan
  private readonly options: BackendOptions
  private readonly router: Router
  private readonly maker: Maker
  private readonly bases: string[]
  private readonly madeUp = new Recent<unknown>(KEPT_VALUES)
  private readonly seeded: Recent<Values[]>

  constructor(plan: MockPlan, options: BackendOptions = {}) {
    const { seed = 1, count = 25, baseURL, handlers = {} } = options
    const now = options.now ?? new Date(Math.floor(Date.now() / DAY_MS) * DAY_MS)
    this.plan = plan
    this.options = options
    this.router = new Router(plan.operations)
    this.maker = new Maker(new Map(plan.schemas), { seed, count, now }, plan.dialect)
    this.seeded = new Recent(Math.max(Math.ceil(KEPT_SEEDED_ROWS / (count || 1)), 10))
    const given = baseURL && new URL(baseURL, 'http://localhost').pathname.replace(/\/$/, '')
    this.bases = given ? [given] : plan.basePaths
    warnOfStrays(handlers, plan.operations)
  }

  /** The document's paths are at the root, and below the path of each of its servers. */
  private baseOf({ pathname }: URL): string {
    const base = this.bases.find((each) => `${pathname}/`.startsWith(`${each}/`))
    if (!base) return ''
    const isOwnPath =
      !this.router.has(pathname.slice(base.length) || '/') && this.router.has(pathname)
    return isOwnPath && !this.options.baseURL ? '' : base
  }

  private seededAt(path: Values, role: Role): [Scope, Values[]] {
    const resource = this.plan.resources[role.resource]!
    const values = role.parents.map((name) => path[name])
    const parents = Object.fromEntries(role.parents.map((name, index) => [name, values[index]]))
    // A row's `id` is its own, also below `/users/{id}`.
    for (const [key] of resource.ids) Reflect.deleteProperty(parents, key)
    const scope = { resource, parents, key: JSON.stringify([resource.name, ...values.map(String)]) }
    return [scope, this.seeded.get(scope.key, () => seedRows(this.maker, scope))]
  }

  /** An operation's path values, with the id of the first row where they name one. */
  withRowId(route: string, path: Values): Values {
    const { role, parameters } =
      this.plan.operations.find((each) => `${each.method} ${each.path}` === route) ?? {}
    if (!role?.idParam) return path
    const id = role.idKey ? this.seededAt(path, role)[1][0]?.[role.idKey] : 1
    // A row's id may be a number where the path's is text.
    const typed = typeof path[role.idParam] === 'number' ? Number(id) : String(id)
    const { schema } = parameters!.find((each) => each.in === 'path' && each.name === role.idParam)!
    return id != null && this.maker.fits([schema], typed)
      ? { ...path, [role.idParam]: typed }
      : path
  }

  private collectionOf({ params, request }: Exchange, role: Role): Collection {
    const [scope, rows] = this.seededAt(params.path, role)
    return new Collection(scope, rows, this.store, visitorOf(request.headers.get('cookie')))
  }

  private ownAnswer(exchange: Exchange, choice: Choice, invents: boolean): Outcome {
    const { role } = exchange.operation
    if (!role) return { data: madeUpData(exchange, choice) }
    return act(exchange, this.collectionOf(exchange, role), choice, invents)
  }

  private async answer(exchange: Exchange, match: Match): Promise<Response> {
    const { request, url, operation } = exchange
    const { validate = true, handlers = {} } = this.options
    exchange.body = await readBody(this.maker, operation, request)
    exchange.params = readParams(this.maker, match, url.searchParams, request.headers)
    const preference = readPreference(request.headers)
    const choice = chooseReply(operation, request.headers, preference)
    if (preference) return respond(exchange, choice, { data: madeUpData(exchange, choice) })

    if (validate) validateRequest(this.maker, match, exchange.params, exchange.body)
    const handler = handlerFor(handlers, operation)
    const answerItself = (): Outcome => this.ownAnswer(exchange, choice, !!handler)
    const outcome = handler
      ? await runHandler(handler, exchange, choice, answerItself)
      : answerItself()
    return outcome instanceof Response ? outcome : respond(exchange, choice, outcome)
  }

  private async wait({ signal }: Request): Promise<void> {
    const [min = 0, max = min] = [this.options.delay ?? 0].flat()
    if (max > 0) await pause(min + Math.random() * (max - min), signal)
    signal.throwIfAborted()
  }

  async handle(request: Request): Promise<Response> {
    await this.wait(request)
    const url = new URL(request.url)
    const base = this.baseOf(url)
    const path = url.pathname.slice(base.length) || '/'
    if (path === REDIRECT_TARGET) return new Response('The mock redirected here.')
    if (path === '/_reset' && request.method === 'POST') {
      this.store.forget(visitorOf(request.headers.get('cookie')))
      return new Response(null, { status: 204 })
    }

    let exchange: Exchange | undefined
    try {
      const match = this.router.match(request.method, path, url.searchParams)
      const { maker, madeUp } = this
      const params = { path: {}, query: {}, header: {} }
      exchange = { request, url, base, operation: match.operation, params, maker, madeUp }
      return await this.answer(exchange, match)
    } catch (error) {
      if (!(error instanceof MockRefusal)) throw error
      return refuse(error, exchange)
    }
  }
}
