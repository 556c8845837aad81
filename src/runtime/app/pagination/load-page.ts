import type { Operation } from '../../core/operation.ts'
import { present } from '../composables/load.ts'
import type { Outcome } from '../composables/outcome.ts'
import type { RawResponse } from '../composables/raw.ts'
import type { SetUp } from '../composables/set-up.ts'
import { warnAboutPageParams } from '../dev/warnings.ts'
import { apiError } from '../errors.ts'
import type { Answer, Call } from '../pipeline/call.ts'
import { runRequest } from '../pipeline/request.ts'
import type { PaginationConfig, ResolvedPaginationConfig } from '../types/pagination.ts'
import { completeConfig } from './config.ts'
import { isLeftToDocument } from './convention.ts'
import { withPosition } from './request.ts'
import { readPage } from './response.ts'
import type { Page, Position } from './types.ts'

/** A link's query is sent as it came, whatever styles the document has. */
function withoutQueryStyles(operation: Operation): Operation {
  const styles = Object.entries(operation.styles ?? {})
  return {
    ...operation,
    styles: Object.fromEntries(styles.filter(([key]) => !key.startsWith('query '))),
  }
}

/** A size among the call's params is not overruled on the document's word alone. */
function configFor(call: Call, given: PaginationConfig): ResolvedPaginationConfig {
  const config = completeConfig(given)
  const name = call.operation.pagination?.request?.params?.perPage
  if (!name || call.parts.query[name] == null || !isLeftToDocument(call)) return config
  const params = { ...config.request.params, perPage: false as const }
  return { ...config, request: { ...config.request, params } }
}

/** The call that asks for one page, and whose data is that page's items. */
export function toPageCall(call: Call, config: ResolvedPaginationConfig, asked: Position): Call {
  const followsLink = config.strategy === 'link' && asked.tokens[asked.page]
  return {
    ...call,
    operation: followsLink ? withoutQueryStyles(call.operation) : call.operation,
    parts: withPosition(call.parts, config, asked),
    options: {
      ...call.options,
      extract: (data, response) =>
        readPage({ data, response }, call.operation, config, asked).items,
    },
  }
}

export function callForPage(call: Call, given: PaginationConfig, asked: Position): Call {
  return toPageCall(call, configFor(call, given), asked)
}

/** The page that an answer holds, with the tokens that lead to it and to the next. */
export function toPage(
  { call, reply }: Answer,
  config: ResolvedPaginationConfig,
  asked: Position,
): Page {
  const { info, next } = readPage(reply, call.operation, config, asked)
  const soFar = Object.entries(asked.tokens).filter(([page]) => Number(page) <= asked.page)
  const page: Page = { ...info, tokens: Object.fromEntries(soFar) }
  // A cursor that was followed before would go round in a circle.
  if (soFar.some(([, token]) => token === next)) page.hasNextPage = false
  else if (next !== undefined) page.tokens[asked.page + 1] = next
  return page
}

/** One page and its numbers, for a query library that keeps the list itself. */
export async function loadPageOf(
  call: Call,
  given: PaginationConfig,
  asked: Position,
): Promise<{ answer: Answer; page: Page }> {
  const config = configFor(call, given)
  const answer = await runRequest(toPageCall(call, config, asked))
  return { answer, page: toPage(answer, config, asked) }
}

function append(setUp: SetUp, earlier: Outcome, answer: Answer): Outcome {
  const rows = setUp.raw ? (earlier.result as RawResponse).data : earlier.result
  const data = [...(rows as unknown[]), ...(answer.data as unknown[])]
  return {
    result: present(setUp, { ...answer, data }),
    // Hydrated rows have no answers, and a part of them would be taken for the whole.
    answers: earlier.answers && [...earlier.answers, answer],
  }
}

/** Loads one page. With `earlier`, its items are added to those of an infinite list. */
export async function loadPage(
  setUp: SetUp,
  call: Call,
  given: PaginationConfig,
  asked: Position,
  earlier?: Outcome,
): Promise<Outcome> {
  const config = configFor(call, given)
  if (import.meta.dev) warnAboutPageParams(call, config)
  const isOutOfReach =
    config.strategy === 'link' && !config.request.params.page && !asked.tokens[asked.page]
  if (isOutOfReach && asked.page > 1) return loadPage(setUp, call, config, { ...asked, page: 1 })

  const answer = await runRequest(toPageCall(call, config, asked))
  if (answer.reply.rendered) return answer.reply.data as Outcome
  const page = toPage(answer, config, asked)

  const last = Math.max(page.totalPages ?? Infinity, 1)
  const isNumbered = config.strategy === 'page' || config.strategy === 'offset'
  if (isNumbered && !earlier && asked.page > last)
    return loadPage(setUp, call, config, { ...asked, page: last })

  if (call.options.paginated === 'infinite' && !Array.isArray(answer.data)) {
    const { id } = call.operation
    throw apiError(`With paginated: 'infinite', the transform of ${id} must return an array.`, {})
  }
  if (earlier) return { ...append(setUp, earlier, answer), page }
  return { result: present(setUp, answer), answers: [answer], page }
}
