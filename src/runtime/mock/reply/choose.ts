import type { MockMedia, MockOperation, MockResponse } from '../plan.ts'
import { MockRefusal } from '../refusal.ts'
import { isWithin } from '../request/body.ts'
import type { Choice } from './data.ts'

export interface Preference {
  code?: string
  example?: string
}

/** What a `Prefer` header (RFC 7240) asks of the mock. Other preferences are the API's own. */
export function readPreference(headers: Headers): Preference | undefined {
  const pairs = (headers.get('prefer') ?? '').matchAll(
    /(?:^|[,; ])(code|example)\s*=\s*(?:"([^"]*)"|([^,;\s]*))/gi,
  )
  const entries = [...pairs].map(([, key, quoted, plain]) => [key!.toLowerCase(), quoted ?? plain])
  return entries.length ? Object.fromEntries(entries) : undefined
}

export function responseFor({ responses }: MockOperation, code: number): MockResponse | undefined {
  return [String(code), `${String(code)[0]}XX`, 'default']
    .map((key) => responses.find(({ status }) => status === key))
    .find(Boolean)
}

function codeOf({ status }: MockResponse): number {
  return status === 'default' ? 200 : Math.max(Number(status.replace('XX', '00')), 200)
}

/** The first success. A document that has none gets its `default`, its redirect, or an empty 200. */
function usualResponse({ responses, role }: MockOperation): MockResponse {
  const successes = responses.filter(({ status }) => status.startsWith('2'))
  return (
    successes.find(({ status }) => status === '201' && role?.action === 'create') ??
    successes[0] ??
    responses.find(({ status }) => /^30[12378]/.test(status)) ??
    responses.find(({ status }) => status === 'default') ?? {
      status: '200',
      content: [],
      headers: [],
    }
  )
}

/** What `Accept` likes best. Where it likes none, the default is better than a 406. */
function negotiate(content: MockMedia[], accept: string | null): MockMedia | undefined {
  if (content.length < 2 || !accept) return content[0]
  const weightOf = (range: string): number => Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1)
  const ranges = accept.split(',').filter(weightOf)
  for (const range of ranges.sort((a, b) => weightOf(b) - weightOf(a))) {
    const media = content.find(({ type }) => isWithin(type, range))
    if (media) return media
  }
  return content[0]
}

function hasExample({ examples }: MockMedia, name: string): boolean {
  return !!examples?.some(([each]) => each === name)
}

function preferredResponse(operation: MockOperation, code: string): MockResponse {
  const response = /^[2-5]\d\d$/.test(code) && responseFor(operation, Number(code))
  if (response) return response
  const declared = operation.responses.map(({ status }) => status).join(', ') || 'none'
  throw new MockRefusal(
    400,
    `Prefer asks for code=${code}, which ${operation.id} does not declare. It has: ${declared}.`,
  )
}

export function chooseReply(
  operation: MockOperation,
  headers: Headers,
  { code, example }: Preference = {},
): Choice {
  const first = code === undefined ? usualResponse(operation) : preferredResponse(operation, code)
  const candidates = code === undefined ? [first, ...operation.responses] : [first]
  for (const response of candidates) {
    const content = response.content.filter(
      (media) => example === undefined || hasExample(media, example),
    )
    if (example !== undefined && !content.length) continue
    const media = negotiate(content, headers.get('accept'))
    return { status: code ? Number(code) : codeOf(response), response, media, example }
  }
  const examples = candidates
    .flatMap(({ content }) => content)
    .flatMap((media) => media.examples ?? [])
  const names = [...new Set(examples.map(([name]) => name))].join(', ') || 'none'
  throw new MockRefusal(
    400,
    `Prefer asks for example=${example}, which ${operation.id} does not declare. It has: ${names}.`,
  )
}
