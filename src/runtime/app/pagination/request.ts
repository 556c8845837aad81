import { withField } from '../../core/fields.ts'
import { overlayHeaders } from '../../core/headers.ts'
import type { RequestParts, Values } from '../../core/operation.ts'
import type { ResolvedPaginationConfig } from '../types/pagination.ts'
import type { Position } from './types.ts'

function linkQuery(search: string): Values {
  const query = new URLSearchParams(search)
  return Object.fromEntries(
    [...query.keys()].map((name) => [
      name,
      query.getAll(name).length > 1 ? query.getAll(name) : query.get(name),
    ]),
  )
}

export function withPosition(
  parts: RequestParts,
  { strategy, request }: ResolvedPaginationConfig,
  { page, perPage, served = perPage, tokens }: Position,
): RequestParts {
  const token = tokens[page]
  if (strategy === 'link' && token !== undefined) return { ...parts, query: linkQuery(token) }

  const { params, firstPage, sendAs } = request
  const entries: [string | false, unknown][] = []
  if (strategy === 'page' || (strategy === 'link' && page > 1))
    entries.push([params.page, page - 1 + firstPage])
  if (strategy === 'offset') entries.push([params.offset, (page - 1) * served])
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
