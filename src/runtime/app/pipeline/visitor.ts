import { useRequestEvent, useRequestHeaders } from '#imports'

const VISITOR_HEADERS = [
  'cookie',
  'authorization',
  'accept-language',
  'user-agent',
  'host',
  'x-forwarded-for',
  'x-forwarded-host',
  'x-forwarded-proto',
]

export function isOwnRoute(url: string): boolean {
  return !/^(?:[a-z][a-z\d+.-]*:|[/\\]{2})/i.test(url)
}

/**
 * In server rendering, gives a call to the app's own routes what the visitor's browser would have sent.
 * Returns the fetch options that carry the platform's context along.
 */
export function passOnVisitor(headers: Headers): { context?: unknown } {
  for (const [name, value] of Object.entries(useRequestHeaders(VISITOR_HEADERS))) {
    const own = headers.get(name)
    if (value && !own) headers.set(name, value)
    else if (value && name === 'cookie' && own !== value) headers.set(name, `${own}; ${value}`)
  }
  return { context: useRequestEvent()?.context }
}
