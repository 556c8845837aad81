/** A page to ask for. */
export interface Position {
  /** Counts from one. */
  page: number
  /** The size to ask for. */
  perPage: number
  /** The size that the API has been seen to serve, whatever it was asked for. */
  served?: number
  /** The cursor, or the query of a next link, that leads to each page so far. */
  tokens: Record<number, string>
}

/** What a response says about its page, with the gaps filled where they can be. */
export interface PageInfo {
  currentPage: number
  perPage: number
  total?: number
  totalPages?: number
  hasNextPage: boolean
  /** `perPage` was worked out from the rows. The API did not say it, so it is not sent back. */
  isSizeInferred?: boolean
}

/** The page that a call shows. It travels with the rows, so the two always change together. */
export interface Page extends PageInfo {
  tokens: Position['tokens']
}
