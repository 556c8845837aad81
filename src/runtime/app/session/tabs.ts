import { watch } from 'vue'
import type { VisitorSession } from './visitor-session.ts'

/** Each tab tells the others whose session it has, and one that has another asks the server. */
export function followOtherTabs(session: VisitorSession, appBase: string): void {
  const channel = new BroadcastChannel(appBase + session.route)
  const id = (): string => session.state.value.id ?? ''
  channel.onmessage = ({ data }) => data === id() || session.check()
  session.ready.then(() => watch(id, (value) => channel.postMessage(value), { immediate: true }))
}

/** A page that the browser kept in memory was frozen, and has missed what happened meanwhile. */
export function checkRestoredPages(sessions: VisitorSession[]): void {
  const { style } = document.documentElement
  addEventListener('pagehide', ({ persisted }) => {
    if (persisted && sessions.some(({ state }) => state.value.id)) style.visibility = 'hidden'
  })
  addEventListener('pageshow', async ({ persisted }) => {
    if (!persisted) return
    const results = await Promise.allSettled(sessions.map((session) => session.load()))
    // Without an answer, what the page shows may be another visitor's.
    if (results.some(({ status }) => status === 'rejected')) location.reload()
    else style.visibility = ''
  })
}

/** On Back, a browser may take an anonymous page from its cache without asking the server. */
export function isFromHistory(): boolean {
  const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
  return entry?.type === 'back_forward'
}
