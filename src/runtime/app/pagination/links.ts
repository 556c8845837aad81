/** One link of a `Link` header: its URL, then parameters, which may be quoted and hold commas. */
const LINK = /<([^>]*)>((?:"(?:[^"\\]|\\.)*"|[^,"])*)/g
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g

/** `rel` may name several relations. */
function relationsOf(parameters: string): string[] {
  for (const [, name, quoted, bare] of parameters.matchAll(PARAMETER))
    if (name!.toLowerCase() === 'rel') return (quoted ?? bare!).toLowerCase().split(/\s+/)
  return []
}

/** The URL that a response's `Link` header (RFC 8288) gives for a relation. */
export function findLink(headers: Headers, relation: string): string | undefined {
  for (const [, url, parameters] of (headers.get('link') ?? '').matchAll(LINK))
    if (relationsOf(parameters!).includes(relation)) return url
}

/** Only a link's query is kept, so that it cannot lead credentials to another origin. */
export function queryOf(link: unknown): string | undefined {
  const url = (link as { href?: string } | undefined)?.href ?? link
  return url && typeof url === 'string' ? (/\?([^#]*)/.exec(url)?.[1] ?? '') : undefined
}
