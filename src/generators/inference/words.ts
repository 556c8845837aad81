// The names that inference knows. Each is squashed, and in a list the surest comes first.

/** For comparing names across snake_case, camelCase and kebab-case. */
export function squash(name: string): string {
  return name.replace(/[^a-z\d]/gi, '').toLowerCase()
}

const words = (...lines: string[]): string[] => lines.join(' ').split(' ')

/** What a request calls its position. */
export const PAGE_PARAMS = {
  page: words('page pagenumber pagenum pageno pageindex currentpage current'),
  perPage: words(
    'perpage pagesize itemsperpage pagelimit limit size take top maxresults maxitems',
    'maxpagesize first count',
  ),
  offset: words('offset skip pageoffset startat'),
  cursor: words(
    'cursor pagecursor pagetoken nextpagetoken nexttoken continuationtoken continue',
    'startingafter pageafter after',
  ),
}

/** How many rows match the request's filters, where a reply also counts the whole table. */
export const MATCHES = words(
  'filtercount filteredcount filteredtotal totalfiltered recordsfiltered totalmatches matchcount',
)
const TOTALS = words(
  'totalcount totalitems totalelements totalresults totalrecords totalsize total',
  'totaldocs totalrows totalrowcount totalentries totalhits recordstotal totalitemcount totalrecordcount',
)
/** The total in some APIs, and the number of rows on this page in others. */
export const COUNTS = words('itemcount recordcount odatacount count')

/** What a reply calls the facts about its page. */
export const PAGE_FACTS = {
  total: [...MATCHES, ...TOTALS, ...COUNTS],
  totalPages: words('totalpages lastpage pagecount pages'),
  currentPage: words('currentpage page current number pagenumber'),
  perPage: words('perpage itemsperpage pagesize limit size'),
  nextCursor: words(
    'nextcursor nextpagetoken nexttoken endcursor continuationtoken continue lastid after cursor',
  ),
  hasMore: words('hasmore hasnext hasnextpage'),
  next: words('nextpageurl nextpageuri nexturl nexturi nextlink odatanextlink next nextpage'),
  nextPage: words('nextpage nextpagenumber nextoffset next'),
}

/** The objects that hold a page's numbers and links. */
export const PAGE_CONTAINER =
  /^(?:\w*meta(?:data)?|pag(?:e|ing|ination)|pageinfo|links|cursors?|hydraview)$/

/** Where a list has its rows. This one and the next are tested against names as written. */
export const LIST_KEY =
  /^(?:data|items|results|content|records|rows|value|values|member|hydra:member|_embedded)$/
/** What stands beside the rows of a list. */
export const BESIDE_ROWS =
  /count|total|page|pagination|next|prev|link|meta|limit|offset|cursor|more|size|success|status|message|^@/i

/** Where an envelope has its payload. */
export const PAYLOADS = words('data result payload response body results')
/** What an envelope says about the call itself. */
export const OUTCOMES = words(
  'code msg message messages status statuscode success succeeded ok error errors errcode errmsg',
  'errno errorcode errormessage timestamp requestid traceid meta metadata links included warnings',
  'jsonapi apiversion version path',
)

/** Any row's id. */
export const IDS = words('id pk uuid guid')
/** How a path parameter ends when it is named after a property, as `{petId}` is. */
export const ID_ENDINGS = words('uuid guid slug name key code number id pk')
/** What a row may have beside a numeric id, to be addressed by. */
export const PUBLIC_IDS = words('documentid uuid guid uid publicid hashid sid slug')
/**
 * Ids that exist only to go in paths. A row that has one gets a warning even where the path is
 * declared a number.
 */
export const ADDRESSING_IDS = words('documentid')
/** What a row may call the name that its owner signs in with. */
export const LOGINS = words('login handle')

/** A path segment that says nothing of what is below it. */
export const PREFIX = /^(?:apis?|rest|all|v\d[\w.]*)$/i
