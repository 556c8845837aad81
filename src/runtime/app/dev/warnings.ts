import { mockUrlOf } from '#openapi-mock/app'
import { isForwarded } from '../../core/forwarding.ts'
import { isRequestId } from '../../core/headers.ts'
import type { Operation, RequestParts } from '../../core/operation.ts'
import type { Convention } from '../pagination/convention.ts'
import { resolveBaseURL } from '../request/base-url.ts'
import type { Call } from '../request/call.ts'
import type { Globals } from '../request/globals.ts'
import type { ResolvedPaginationConfig } from '../types/pagination.ts'
import type { NuxtApp } from '#app'
import { distance } from '../../core/suggest.ts'

// Everything here is called under `import.meta.dev`, so no production build holds it.

const shown = /* @__PURE__ */ new Set<string>()

export function warnOnce(message: string): void {
  if (shown.has(message)) return
  shown.add(message)
  console.warn(`[openapi] ${message}`)
}

export function warnIfDeprecated({ id, method, path }: Operation, headers: Headers): void {
  if (!headers.has('deprecation') && !headers.has('sunset')) return
  const sunset = headers.has('sunset') ? ` It stops working on ${headers.get('sunset')}.` : ''
  warnOnce(`The API says that ${id} (${method} ${path}) is deprecated.${sunset}`)
}

function warnIfGivenTwice({ operation, parts }: Call, name: string | false, fix: string): void {
  if (!name || parts.query[name] === undefined) return
  warnOnce(`Pagination replaces the "${name}" param of ${operation.id}. Use ${fix}.`)
}

/** Pagination's own params: given twice, or not the ones that the operation declares. */
export function warnAboutPageParams(
  call: Call,
  config: ResolvedPaginationConfig,
  convention: Convention,
): void {
  const { id, query = [], pagination } = call.operation
  const { strategy, request } = config
  warnIfGivenTwice(call, request.params.page, 'initialPage and pagination.goToPage()')
  warnIfGivenTwice(call, request.params.perPage, 'initialPerPage and pagination.setPerPage()')

  const isGiven = !convention.isLeftToDocument
  if (strategy === 'link' || request.sendAs !== 'query' || (pagination && !isGiven)) return
  const sent = request.params[strategy]
  // `page[number]` may be declared as an object named `page`, and `page` inside Spring's `pageable`.
  const spellings = [sent, sent.replace(/\[.*/, ''), sent === 'page' && 'pageable']
  if (query.some((name) => spellings.includes(name))) return

  const fix = 'Give the call a paginationConfig with its strategy and request.params.'
  const declared = query.filter((name) => /page|offset|skip|cursor|after|start/i.test(name))
  if (declared.length)
    warnOnce(
      `Pagination sends "${sent}" to ${id}, which declares ${declared.join(', ')} instead. ${fix}`,
    )
  else if (!isGiven)
    warnOnce(`The document does not show how ${id} pages, so it is sent "${sent}". ${fix}`)
}

/** A server route passes on only the headers that it knows, and the API would miss the others. */
export function warnAboutDroppedHeaders(call: Call, { headers }: RequestParts): void {
  const { operation } = call
  const { name: api, routes } = operation.api
  if (!routes || resolveBaseURL(call) !== routes) return
  const server = api === 'default' ? 'openapi.server' : `openapi.apis.${api}.server`
  for (const name of Object.keys(headers).map((name) => name.toLowerCase())) {
    if (isForwarded(operation, name) || (mockUrlOf && name === 'prefer')) continue
    const fix =
      name === 'cookie' ? `Set ${server}.forwardCookies` : `Add it to ${server}.forwardHeaders`
    warnOnce(`Server routes do not pass the header "${name}" on to the API. ${fix}.`)
  }
}

/**
 * A header such as `X-Request-Id` makes every request different, so the cache would never be used.
 */
export function warnAboutRequestIds({ headers }: Globals): void {
  for (const name of Object.keys(headers)) {
    if (!isRequestId(name)) continue
    warnOnce(
      `The global header "${name}" keeps staleTime from reusing a reply whenever it changes. ` +
        "Add it in a global rule's onRequest instead.",
    )
  }
}

const KNOWN = [
  'getApiAuth',
  'getApiHeaders',
  'getApiScope',
  'getGlobalApiCallbacks',
  'getGlobalApiPagination',
]

/** A name without the parts that are easy to add or forget, such as `get` and `global`. */
function stem(name: string): string {
  return name.toLowerCase().replace(/^(?:get|use)|global|open(?=api)|[-_]|s$/g, '')
}

/** A plugin's `provide` with a slip in its name would be ignored without a word. */
export function warnAboutNearlyProvided(nuxtApp: NuxtApp): void {
  const provided = Object.getOwnPropertyNames(nuxtApp)
    .filter((name) => name.startsWith('$'))
    .map((name) => name.slice(1))
  for (const known of KNOWN.filter((name) => !provided.includes(name))) {
    const isNear = (name: string): boolean =>
      distance(stem(name), stem(known)) <= 1 ||
      distance(name.toLowerCase(), known.toLowerCase()) <= 2 ||
      (`api${stem(name)}` === stem(known) && /^getGlobal/.test(name))
    for (const name of provided.filter((name) => !KNOWN.includes(name) && isNear(name)))
      warnOnce(`A plugin provides "${name}", which this module does not read. Name it "${known}".`)
  }
}
