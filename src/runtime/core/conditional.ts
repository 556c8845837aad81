/**
 * The `Cache-Control` that a request needs on a server, if any. Without one, fetch adds `no-cache`
 * to a conditional request, and servers such as Express then never answer 304.
 */
export function cacheControlFor(hasHeader: (name: string) => boolean): string | undefined {
  const isConditional = hasHeader('if-none-match') || hasHeader('if-modified-since')
  return isConditional && !hasHeader('cache-control') ? 'max-age=0' : undefined
}
