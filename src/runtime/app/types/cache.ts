/** How long a reply is used and kept. Both are in ms. */
export interface LifetimeOptions {
  /**
   * For this long a reply is reused, with no request and no callbacks. `refresh()` always asks.
   * @default 0
   */
  staleTime?: number
  /**
   * How long a cached reply outlives its last reader.
   * @default 5 minutes, or `staleTime` if that is longer
   */
  gcTime?: number
}

export interface RefetchOptions<Data = unknown> {
  /** Refetches a stale read when the tab gets the focus. */
  refetchOnFocus?: boolean
  /** Refetches a stale read when the browser is online again. */
  refetchOnReconnect?: boolean
  /** The ms from the end of one request to the next. It rests while the tab is hidden. */
  refetchInterval?: number | false | ((data: Data) => number | false)
}
