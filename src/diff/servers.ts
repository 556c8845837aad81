import { align } from './align.ts'
import type { Report } from './change.ts'

/** A client may call any server that is listed, so only losing one breaks it. */
export function compareServers(before: string[], after: string[], report: Report): void {
  align(before, after, (url) => url.replace(/\/+$/, ''), {
    removed: (url) => report(true, 'server-removed', `server ${url}`, 'was removed'),
    added: (url) => report(false, 'server-added', `server ${url}`, 'was added'),
  })
}
