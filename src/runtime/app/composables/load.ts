import { cacheOf, hasBodies } from '../cache/cache.ts'
import { type Read, type Reuse, runCall, runRead } from '../cache/run.ts'
import type { CacheEntry } from '../cache/store.ts'
import { warnAboutPageParams } from '../dev/warnings.ts'
import { apiError, toApiError } from '../errors.ts'
import { resolveConfig } from '../pagination/convention.ts'
import { joinPages } from '../pagination/join.ts'
import type { Pager } from '../pagination/pager.ts'
import { toPageCall } from '../pagination/request.ts'
import { type Page, type Position, readPage } from '../pagination/response.ts'
import { type Call, isWrite, type Reply } from '../request/call.ts'
import type { PayloadResult } from './payload.ts'
import { draw, present, type Result, shapedOf, type Source } from './result.ts'
import type { SetUp } from './set-up.ts'

/** The inputs of one load of a composable. */
export interface Load {
  setUp: SetUp
  call: Call
  /** The call's params, as its result will name them. */
  request: string
  reuse: Omit<Reuse, 'onStale'>
  pager?: Pager
  /** What is on show, if it is for the same params. */
  shown?: Result
  /** Adds a page to an infinite list, or loads all those that it shows. */
  pages?: 'next' | 'all'
  /** Shows a result while the answer loads. */
  preview: (result: Result) => void
}

type Loaded = Read & Source & { page?: Page }

async function loadOne(
  { setUp, request, reuse, preview }: Load,
  call: Call,
  toPage?: (reply: Reply) => Page,
): Promise<Loaded> {
  const pageOf = ({ rendered }: CacheEntry, reply: Reply): Page | undefined =>
    reply.isShaped ? (rendered!.result as PayloadResult).page : toPage?.(reply)
  async function showStale(entry: CacheEntry): Promise<void> {
    const sources = [{ call, entry }]
    const data = await draw(setUp, sources)
    preview({ data, sources, request, page: pageOf(entry, entry.reply!) })
  }
  const onStale = (entry: CacheEntry): unknown => showStale(entry).catch(console.error)
  const read = await runRead(call, { ...reuse, onStale })
  return { ...read, call, page: pageOf(read.entry, read.reply) }
}

async function loadPages(load: Load, pager: Pager): Promise<Loaded[]> {
  const { call: list, pages, shown } = load
  const { operation } = list
  const config = resolveConfig(pager.convention, list)
  if (import.meta.dev) warnAboutPageParams(list, config, pager.convention)

  async function fetchPage(asked: Position): Promise<Loaded & { page: Page }> {
    const call = toPageCall(list, config, asked)
    const loaded = await loadOne(load, call, (reply) => readPage(reply, operation, config, asked))
    if (pager.isInfinite && !Array.isArray(loaded.data))
      throw apiError(
        `With paginated: 'infinite', the transform of ${operation.id} must return an array.`,
      )
    return loaded as Loaded & { page: Page }
  }

  const page = shown?.page
  if (page && pages === 'next') return [await pager.loadNext(fetchPage, page)]
  if (page && pages === 'all' && pager.isInfinite)
    return pager.loadUpTo(fetchPage, page.currentPage)
  return [await pager.load(fetchPage, !pager.isInfinite && page?.currentPage === pager.target.page)]
}

async function loadRead(load: Load): Promise<Result | undefined> {
  const { setUp, call, request, pager, shown, pages } = load
  const { store } = cacheOf(setUp.nuxtApp)
  const editionAtStart = store.edition
  const loaded = pager ? await loadPages(load, pager) : [await loadOne(load, call)]
  const last = loaded.at(-1)!
  // The payload cannot hold a Blob, so the browser repeats the read.
  if (import.meta.server && last.data instanceof Blob) return undefined

  const earlier = pages === 'next' ? shown : undefined
  const lists = [...(earlier ? [shapedOf(setUp, earlier.data)] : []), ...loaded.map((l) => l.data)]
  const rows = pager?.isInfinite ? joinPages(lists, setUp.options.idKey) : last.data
  let data = present(setUp, rows, last.reply.response)
  const added = loaded.map(({ call, entry, globals }) => ({ call, entry, globals }))
  const sources = [...(earlier?.sources ?? []), ...added]

  // Callbacks have seen the reply as it came. What is shown has the app's edits over it.
  const isEdited =
    loaded.some(({ entry, reply }) => entry.reply && store.bodyOf(entry) !== reply.data) ||
    (earlier && store.edition !== editionAtStart)
  const canDraw = hasBodies({ entries: sources.map(({ entry }) => entry) })
  // An async `transform` gives time for further edits.
  for (let edition; isEdited && canDraw && edition !== store.edition;) {
    edition = store.edition
    data = await draw(setUp, sources)
  }
  return { data, page: last.page, sources: last.entry.reply ? sources : [], request }
}

async function loadWrite({ setUp, call, request }: Load): Promise<Result> {
  const { data, reply } = await runCall(call)
  // The payload cannot hold a Blob, and the browser must not repeat a write.
  const held = import.meta.server && data instanceof Blob ? null : data
  return { data: present(setUp, held, reply.response), sources: [], request }
}

/** Resolves to nothing if the call is cancelled. */
export async function loadResult(load: Load): Promise<Result | undefined> {
  const { call, request } = load
  const { middleware = [], signal: given } = call.options
  let result: Result | undefined = { data: undefined, sources: [], request }
  const innermost = async (): Promise<unknown> =>
    (result = await (isWrite(call) ? loadWrite(load) : loadRead(load)))?.data
  // Nuxt 3 lacks this option, so it is not left to Nuxt.
  const outermost = middleware.reduceRight<() => Promise<unknown>>(
    (next, step) => () => step(next, { signal: call.signal ?? new AbortController().signal }),
    innermost,
  )
  try {
    const data = await outermost()
    return result && { ...result, data }
  } catch (cause) {
    const isCancelled =
      Object(cause).name === 'AbortError' || [call.signal, given].some((s) => s?.reason === cause)
    if (!isCancelled) throw toApiError(cause)
  }
}
