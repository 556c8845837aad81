import { toList } from '../../core/values.ts'
import { type Call, inContext } from './call.ts'
import type { ApiCallbackRule, ApiRequestInfo } from '../types/callbacks.ts'

async function matches(
  { apis, methods, patterns }: ApiCallbackRule,
  { api, method, url }: ApiRequestInfo,
): Promise<boolean> {
  if (apis && !toList(apis).includes(api)) return false
  if (methods && !toList(methods).some((name) => name.toUpperCase() === method)) return false
  if (!patterns) return true
  const { minimatch } = await import('../glob.ts')
  return toList(patterns).some((pattern) => minimatch(url, pattern, { dot: true }))
}

/** The global rules that apply to a request, in order. */
export async function matchingRules(call: Call, info: ApiRequestInfo): Promise<ApiCallbackRule[]> {
  const rules = toList(
    await inContext(
      call,
      call.nuxtApp.$getGlobalApiCallbacks as () => ApiCallbackRule | ApiCallbackRule[],
    ),
  )
  const matched = await Promise.all(rules.map((rule) => matches(rule, info)))
  return rules.filter((_, index) => matched[index])
}
