import type { EntrySummary } from '../../runtime/devtools/entry.ts'

export function formatSize(bytes?: number): string {
  if (bytes === undefined) return ''
  if (bytes < 1000) return `${bytes} B`
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}

export function formatDuration(ms?: number): string {
  if (ms === undefined) return ''
  return ms < 1000 ? `${ms} ms` : `${(ms / 1000).toFixed(1)} s`
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`
}

export function withoutOrigin(url: string): string {
  return url.replace(/^(?:https?:)?\/\/[^/]+/, '').replace(/^.*?\/_openapi\/mock\/\w+/, '')
}

export function statusOf({ state, status }: Pick<EntrySummary, 'state' | 'status'>): string {
  if (state === 'pending' || state === 'cancelled') return state
  return String(status || (state === 'done' ? 'ok' : state))
}

export function toneOf({ state, status = 0 }: Pick<EntrySummary, 'state' | 'status'>): string {
  if (state === 'failed' || status >= 400) return 'red'
  return state === 'done' ? 'green' : 'grey'
}

/** Returns the test of whether a lower-case text holds every word of a search. */
export function matcher(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(/\s+/)
  return (text) => words.every((word) => text.includes(word))
}

/** Indents JSON as text, which also works for a body that was cut, and changes no number. */
export function indentJson(json: string): string {
  let depth = 0
  const newLine = (): string => `\n${'  '.repeat(Math.min(Math.max(depth, 0), 40))}`
  return json.replace(/"(?:[^"\\]|\\.)*"?|\{\}|\[\]|[{}[\],:]/g, (token) => {
    if (token === '{' || token === '[') depth++
    if (token === '}' || token === ']') depth--
    if (/^[{[,]$/.test(token)) return token + newLine()
    if (/^[}\]]$/.test(token)) return newLine() + token
    return token === ':' ? ': ' : token
  })
}
