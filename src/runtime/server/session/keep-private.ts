import type { H3Event } from 'h3'
import { isSessionCookie, NO_STORE } from '../../core/session.ts'

interface NitroApp {
  hooks: { hook: (name: 'beforeResponse', run: (event: H3Event) => void) => unknown }
}

/** A plugin for Nitro 2, whose cache rules write their `Cache-Control` over that of a middleware. */
export default function keepSessionCookiesPrivate({ hooks }: NitroApp): void {
  hooks.hook('beforeResponse', ({ node: { res } }) => {
    const cookies = [res.getHeader('set-cookie') ?? []].flat().map(String)
    if (!res.headersSent && cookies.some(isSessionCookie)) res.setHeader('cache-control', NO_STORE)
  })
}
