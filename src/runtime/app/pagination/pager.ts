import type { NuxtApp } from '#app'
import { computed, type Ref, shallowRef, toValue, unref } from 'vue'
import type { Operation, Values } from '../../core/operation.ts'
import type { Call, Reply } from '../pipeline/call.ts'
import { apiError } from '../errors.ts'
import { runRequest } from '../pipeline/request.ts'
import type { AnyOptions } from '../types/options.ts'
import type { InfinitePagination } from '../types/pagination.ts'
import { resolveConfig } from './config.ts'
import { type Position, withPosition } from './request.ts'
import { type PageInfo, readPage } from './response.ts'

/** What Nuxt stores for a paginated call, so that rows and page numbers always change, and hydrate, together. */
interface Page extends PageInfo {
  result: unknown
  /** The token that leads to each page so far, by page number. */
  tokens: Record<number, string>
}

interface Target extends Position {
  tokens: Page['tokens']
  /** The rows that an infinite list has so far. */
  earlier?: unknown[]
}

type Run = (options?: unknown) => Promise<void>

export interface Pager {
  /** What sets this page apart in a key. */
  identity: () => unknown
  restart: () => void
  /** Whether the next run adds to an infinite list, which no cached result can stand in for. */
  isAppending: () => boolean
  load: (call: Call) => Promise<Page>
  /** The fields that replace or join those of `useAsyncData`. */
  extend: (state: { data: Ref<unknown>; status: Ref<string> }, run: Run) => Values
}

/** Page numbers often come from a route, as text. */
function toCount(value: unknown, fallback: number): number {
  const count = Math.trunc(Number.parseFloat(String(value)))
  return Number.isNaN(count) ? fallback : Math.min(Math.max(count, 1), Number.MAX_SAFE_INTEGER)
}

export function createPager(
  nuxtApp: NuxtApp,
  operation: Operation,
  options: AnyOptions,
  raw: boolean,
  present: (reply: Reply) => unknown,
): Pager {
  const config = resolveConfig(nuxtApp, operation.api.name, options.paginationConfig)
  const { defaults, firstPage } = config.request
  const infinite = options.paginated === 'infinite'
  const byToken = config.strategy === 'cursor' || config.strategy === 'link'
  const firstTarget = (perPage: number): Target => ({ page: 1, perPage, tokens: {} })
  const rowsOf = (page: Page): unknown => (raw ? (page.result as Reply).data : page.result)

  let target = firstTarget(toCount(toValue(options.initialPerPage), defaults.perPage))
  if (config.strategy !== 'cursor')
    target.page = toCount(toValue(options.initialPage) ?? (firstPage ? defaults.page : 1), 1)
  // Nuxt drops the data when a request fails. The page count, and an infinite list's rows, should outlive that.
  const shownBefore = shallowRef<Page>()

  async function fetchPage(call: Call, asked: Target): Promise<Page> {
    let info!: PageInfo
    const reply = await runRequest({
      ...call,
      parts: withPosition(call.parts, config, asked),
      // A link's query is sent as it came, whatever styles the document has.
      operation:
        config.strategy === 'link' && asked.token
          ? {
              ...operation,
              styles: Object.fromEntries(
                Object.entries(operation.styles ?? {}).filter(([key]) => !key.startsWith('query ')),
              ),
            }
          : operation,
      options: {
        ...call.options,
        extract(body, response) {
          const page = readPage(body, response, config, asked)
          info = page.info
          return page.items
        },
      },
    })
    const last = Math.max(info.totalPages ?? Infinity, 1)
    if (!byToken && !asked.earlier && asked.page > last)
      return fetchPage(call, { ...asked, page: last })

    if (infinite && !Array.isArray(reply.data))
      throw apiError(
        `With paginated: 'infinite', the transform of ${operation.id} must return an array.`,
        {},
      )
    const tokens = Object.fromEntries(
      Object.entries(asked.tokens).filter(([page]) => Number(page) <= asked.page),
    )
    // A cursor that was followed before would go round in a circle.
    if (info.next !== undefined && Object.values(tokens).includes(info.next))
      info.hasNextPage = false
    else if (info.next !== undefined) tokens[asked.page + 1] = info.next
    return {
      ...info,
      tokens,
      result: present({
        ...reply,
        data: asked.earlier ? [...asked.earlier, ...(reply.data as unknown[])] : reply.data,
      }),
    }
  }

  function restart(): void {
    target = firstTarget(target.perPage)
    shownBefore.value = undefined
  }

  function load(call: Call): Promise<Page> {
    if (import.meta.dev && call.parts.query[config.request.params.page] !== undefined) {
      console.warn(
        `[openapi] Pagination replaces the "${config.request.params.page}" param of ${operation.id}. Use initialPage and pagination.goToPage().`,
      )
    }
    const asked = target
    // Whatever fetches an infinite list next, other than `loadMore`, starts it over.
    if (asked.earlier) target = firstTarget(target.perPage)
    return fetchPage(call, asked)
  }

  const extend: Pager['extend'] = (state, run) => {
    const source = state.data
    const toPage = (result: unknown): Page => ({
      currentPage: 1,
      perPage: target.perPage,
      hasNextPage: false,
      tokens: {},
      result,
    })
    // `getCachedData` and `useNuxtData` may put bare rows there.
    const stored = computed(() =>
      source.value && !(source.value as Page).tokens
        ? toPage(source.value)
        : (source.value as Page | null | undefined),
    )
    const shown = computed(() => stored.value ?? shownBefore.value)
    let moving: Promise<void> | undefined
    const pending = (): boolean => state.status.value === 'pending'

    function move(next: Target): Promise<void> {
      shownBefore.value = shown.value
      target = next
      return (moving = run({ dedupe: 'cancel' }))
    }

    // Quick clicks count from the page that was last asked for, not from the one still on screen.
    const here = (): number =>
      pending() && !infinite ? target.page : (shown.value?.currentPage ?? target.page)

    // An API may serve fewer rows than were asked for and say so. Offsets counted by the wish would skip some.
    const size = (): number => (!pending() && shown.value?.perPage) || target.perPage

    async function goToPage(wanted: unknown): Promise<void> {
      const {
        currentPage = 1,
        totalPages = Infinity,
        hasNextPage = true,
        tokens = {},
      } = shown.value ?? {}
      const last = byToken
        ? Math.max(currentPage, ...Object.keys(tokens).map(Number))
        : hasNextPage || totalPages < Infinity
          ? totalPages
          : currentPage
      const page = Math.min(toCount(wanted, 1), Math.max(last, 1))
      if (page === here() && (pending() || state.status.value === 'success')) return moving
      return move({ page, perPage: size(), token: tokens[page], tokens })
    }

    async function loadMore(): Promise<void> {
      const page = shown.value
      if (pending()) return moving
      if (!page) return (moving = run())
      const next = page.currentPage + 1
      if (page.hasNextPage)
        return move({
          page: next,
          perPage: size(),
          token: page.tokens[next],
          tokens: page.tokens,
          earlier: rowsOf(page) as unknown[],
        })
    }

    const pagination = computed((): InfinitePagination => {
      const {
        currentPage = target.page,
        perPage = target.perPage,
        total,
        totalPages,
        hasNextPage = false,
      } = shown.value ?? {}
      return {
        currentPage,
        perPage,
        total,
        totalPages,
        hasNextPage,
        goToPage,
        loadMore,
        hasPrevPage: currentPage > 1,
        nextPage: () => (infinite ? loadMore() : goToPage(here() + 1)),
        prevPage: () => goToPage(here() - 1),
        setPerPage: (perPage) => move(firstTarget(toCount(perPage, target.perPage))),
      }
    })

    const fallback = options.default?.()
    const data = computed({
      get: () => {
        const page = infinite && state.status.value !== 'idle' ? shown.value : stored.value
        return page ? page.result : unref(fallback)
      },
      set: (result) => (source.value = { ...(shown.value ?? toPage(result)), result }),
    })
    return { data, pagination }
  }

  return {
    restart,
    load,
    extend,
    isAppending: () => !!target.earlier,
    identity: () => [config, !infinite && [target.page, target.perPage, target.token]],
  }
}
