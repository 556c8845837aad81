import { devtoolsPath } from '#build/openapi-checks.mjs'
import type { ReplyPlan } from '../../core/schema.ts'
import type { Operation } from '../../core/operation.ts'
import { CHANNEL_VARIABLE, type Entry } from '../../devtools/entry.ts'

// How the app, on either side, talks to the dev server.

async function ask(path: string, init?: RequestInit): Promise<Response> {
  const root = import.meta.server ? process.env[CHANNEL_VARIABLE] : devtoolsPath
  const response = await fetch(`${root}/api/${path}`, init)
  if (!response.ok) throw new Error(await response.text())
  return response
}

const loading = /* @__PURE__ */ new Map<string, Promise<ReplyPlan>>()

/** Shared only while it loads, since the document may be saved at any time. */
export function fetchReplyPlan({ api, method, path }: Operation): Promise<ReplyPlan> {
  const url = `replies?${new URLSearchParams({ api: api.name, route: `${method} ${path}` })}`
  if (!loading.has(url)) {
    const plan = ask(url).then((response) => response.json())
    loading.set(
      url,
      plan.finally(() => loading.delete(url)),
    )
  }
  return loading.get(url)!
}

export async function postEntries(entries: Entry[]): Promise<void> {
  await ask('requests', { method: 'POST', body: JSON.stringify(entries) })
}

/** A beacon is still sent when its page has gone. */
export function postAbandoned(ids: string[]): void {
  navigator.sendBeacon(`${devtoolsPath}/api/abandoned`, JSON.stringify(ids))
}
