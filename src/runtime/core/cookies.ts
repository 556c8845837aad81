/** The `name=value` pairs of a `Cookie` header. */
export function splitCookies(header: string | null | undefined): string[] {
  return (header ?? '')
    .split(';')
    .map((pair) => pair.trim())
    .filter(Boolean)
}

/** Of a pair, or of a `Set-Cookie` header. */
export function readPair(cookie: string): [name: string, value: string] {
  const [name = '', ...value] = cookie.split(';')[0]!.split('=')
  return [name.trim(), value.join('=').trim()]
}

/** The first of that name, which a browser sends for the longest path. */
export function findCookie(cookies: string[], name: string): string | undefined {
  return cookies.map(readPair).find((pair) => pair[0] === name)?.[1]
}

/** A `Cookie` header with one cookie replaced. Without a value, it is removed. */
export function withCookie(header: string | null, name: string, value?: string): string {
  const others = splitCookies(header).filter((pair) => readPair(pair)[0] !== name)
  return (value === undefined ? others : [...others, `${name}=${value}`]).join('; ')
}
