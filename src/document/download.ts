import { codeOf, UserError } from '../errors.ts'
import { LIMITS } from './limits.ts'
import { display, type Input, isRemote } from './location.ts'

export interface SourceFile {
  bytes: Uint8Array
  /** Where it came from after redirects, which its relative references start from. */
  url: string
}

function refusal(url: string, { status, statusText }: Response): UserError {
  const answer = `${status} ${statusText}`.trim()
  const needsCredentials = status === 401 || status === 403
  const fix = needsCredentials ? 'Pass credentials with input: { url, headers }.' : 'Check the URL.'
  return new UserError(`${display(url)} answered ${answer}. ${fix}`)
}

/** Follows redirects by hand, because fetch would take custom headers along to another origin. */
async function follow(
  start: string,
  input: Input,
  signal: AbortSignal,
): Promise<{ url: string; response: Response }> {
  let url = start
  for (let hop = 0; hop <= LIMITS.redirects && isRemote(url); hop++) {
    const isOwnOrigin = new URL(url).origin === new URL(input.url).origin
    const headers = isOwnOrigin ? input.headers : undefined
    const response = await fetch(url, { signal, redirect: 'manual', headers })
    if (response.ok) return { url, response }
    await response.body?.cancel()
    const location = response.headers.get('location')
    if (response.status >= 400 || !location) throw refusal(url, response)
    url = new URL(location, url).href
  }
  throw new UserError(
    `${display(start)} redirects more than ${LIMITS.redirects} times, or away from HTTP. ` +
      `Use the document's final URL.`,
  )
}

/** Downloads one file of `input`. `count` is told each chunk's size, and may throw to stop. */
export async function download(
  start: string,
  input: Input,
  count: (bytes: number) => void,
): Promise<SourceFile> {
  const signal = AbortSignal.timeout(LIMITS.downloadSeconds * 1000)
  try {
    const { url, response } = await follow(start, input, signal)
    const chunks: Uint8Array[] = []
    for await (const chunk of response.body ?? []) {
      count(chunk.length)
      chunks.push(chunk)
    }
    return { url, bytes: Buffer.concat(chunks) }
  } catch (error) {
    if (error instanceof UserError) throw error
    const { cause, name } = error as Error
    const reason = signal.aborted
      ? `it took more than ${LIMITS.downloadSeconds} s`
      : (codeOf(cause) ?? name)
    throw new UserError(
      `${display(start)} could not be downloaded (${reason}). ` +
        'Check the URL and its headers, or save the document and use its path.',
    )
  }
}
