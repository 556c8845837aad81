import type { Entry, LoggedBody } from './entry.ts'
import { MASK } from './mask.ts'

/** For a POSIX shell, in whose single quotes nothing but the quote itself has a meaning. */
function quote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/** `--data` and `--form` would read a file for a value that starts with `@`. */
function bodyArguments({ text, fields, isCut }: LoggedBody): string[] {
  const isWhole = !isCut && !text?.includes('\0')
  if (text !== undefined && isWhole) return [`--data-raw ${quote(text)}`]
  if (!fields || !isWhole) return ['--data-binary @body']
  return fields.map(({ name, value, isFile }) => {
    const key = name.replaceAll('=', '%3D')
    if (!isFile) return `--form-string ${quote(`${key}=${value}`)}`
    return `--form ${quote(`${key}=@"${value.replace(/["\\/]/g, '_')}"`)}`
  })
}

/** The command that sends a logged request again. `origin` completes a relative URL. */
export function toCurl({ method, url, request, cookies = [] }: Entry, origin: string): string {
  const { headers = [], body } = request ?? {}
  const absolute = /^https?:/i.test(url) ? url : new URL(url, origin).href
  const verb = method === 'HEAD' ? '--head' : `--request ${quote(method)}`
  // curl writes the boundary of a form itself.
  const sent = headers.filter(([name]) => !(body?.fields && name === 'content-type'))
  return [
    `curl --globoff ${verb} ${quote(absolute)}`,
    ...sent.map(([name, value]) => `--header ${quote(value ? `${name}: ${value}` : `${name};`)}`),
    ...(cookies.length
      ? [`--cookie ${quote(cookies.map((name) => `${name}=${MASK}`).join('; '))}`]
      : []),
    ...(body ? bodyArguments(body) : []),
  ].join(' \\\n  ')
}
