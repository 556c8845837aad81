import { toList } from '../../core/values.ts'
import { warnAboutUnmatchedPatterns } from '../dev/globs.ts'
import { traceRule } from '../dev/trace.ts'
import type { ApiCallbackRule, ApiRequestInfo } from '../types/callbacks.ts'
import { type Call, inContext } from '../pipeline/call.ts'

async function matches(
  { apis, methods, patterns }: ApiCallbackRule,
  { api, method, url }: ApiRequestInfo,
  routes?: string,
): Promise<boolean> {
  if (apis && !toList(apis).includes(api)) return false
  if (methods && !toList(methods).some((name) => name.toUpperCase() === method)) return false
  if (!patterns) return true
  const { minimatch } = await import('../glob.ts')
  if (import.meta.dev) await warnAboutUnmatchedPatterns(minimatch, toList(patterns))
  return toList(patterns).some((pattern) => {
    // With server routes, users see `/api/pet/1` in the network panel and write that.
    const namesRoute = routes && pattern.startsWith(`${routes}/`)
    const urls = namesRoute ? [url, routes + url] : [url]
    return urls.some((each) => minimatch(each, pattern, { dot: true }))
  })
}

/** The global rules that apply to a request, in order. */
export async function matchingRules(call: Call, info: ApiRequestInfo): Promise<ApiCallbackRule[]> {
  const getRules = call.nuxtApp.$getGlobalApiCallbacks as (() => ApiCallbackRule[]) | undefined
  if (!getRules) return []
  const rules = toList(await inContext(call, getRules))
  const { routes } = call.operation.api
  const matched = await Promise.all(rules.map((rule) => matches(rule, info, routes)))
  if (import.meta.dev)
    return rules.flatMap((rule, index) => (matched[index] ? traceRule(call, rule, index) : []))
  return rules.filter((_, index) => matched[index])
}
