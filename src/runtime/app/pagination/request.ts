import { withField } from '../../core/fields.ts'
import { overlayHeaders } from '../../core/headers.ts'
import type { Operation, RequestParts } from '../../core/operation.ts'
import type { Values } from '../../core/values.ts'
import type { ResolvedPaginationConfig } from '../../core/types/pagination.ts'
import type { Call } from '../request/call.ts'
import { withoutRepeats } from './offsets.ts'
import { readReported } from './reported.ts'
import { offsetOf, type Position } from './response.ts'

function linkQuery(search: string): Values {
  const query = new URLSearchParams(search)
  return Object.fromEntries(
    [...query.keys()].map((name) => [
      name,
      query.getAll(name).length > 1 ? query.getAll(name) : query.get(name),
    ]),
  )
}

function withPosition(
  parts: RequestParts,
  { strategy, request }: ResolvedPaginationConfig,
  asked: Position,
): RequestParts {
  const { page, perPage, tokens } = asked
  const token = tokens[page]
  if (strategy === 'link' && token !== undefined) return { ...parts, query: linkQuery(token) }

  const { params, firstPage, sendAs } = request
  const entries: [string | false, unknown][] = []
  if (strategy === 'page' || (strategy === 'link' && page > 1))
    entries.push([params.page, page - 1 + firstPage])
  if (strategy === 'offset') entries.push([params.offset, offsetOf(asked)])
  if (strategy === 'cursor') entries.push([params.cursor, token])
  entries.push([params.perPage, perPage])
  const values = entries.filter(
    (entry): entry is [string, unknown] => !!entry[0] && entry[1] !== undefined,
  )

  if (sendAs === 'body')
    return {
      ...parts,
      body: values.reduce((body, [name, value]) => withField(body, name, value), parts.body),
    }
  if (sendAs === 'headers') return { ...parts, headers: overlayHeaders(parts.headers, values) }
  return { ...parts, query: { ...parts.query, ...Object.fromEntries(values) } }
}

/** A link's query is sent as it came, whatever styles the document has. */
function withoutQueryStyles(operation: Operation): Operation {
  const styles = Object.entries(operation.styles ?? {})
  return {
    ...operation,
    styles: Object.fromEntries(styles.filter(([key]) => !key.startsWith('query '))),
  }
}

/** The call that asks for one page of a list, and whose data is that page's items. */
export function toPageCall(list: Call, config: ResolvedPaginationConfig, asked: Position): Call {
  const { operation, parts, options } = list
  const followsLink = config.strategy === 'link' && asked.tokens[asked.page]
  const offsetToken = config.strategy === 'offset' ? asked.tokens[asked.page] : undefined
  const extract = (data: unknown, response: Response): unknown[] =>
    withoutRepeats(readReported({ data, response }, operation, config).items, offsetToken)
  return {
    ...list,
    operation: followsLink ? withoutQueryStyles(operation) : operation,
    parts: withPosition(parts, config, asked),
    listParts: parts,
    options: { ...options, extract },
  }
}
