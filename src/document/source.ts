import { readFileSync, statSync } from 'node:fs'
import { codeOf, messageOf, UserError } from '../errors.ts'
import { LIMITS } from './limits.ts'
import { display, type Input, isRemote, toPath } from './location.ts'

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
async function download(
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

export { display, findDocument, type Input, isRemote, toInput, toPath } from './location.ts'

/** Reads each file of one document once, within the limits. */
export class Sources {
  readonly input: Input
  readonly files: Map<string, SourceFile>
  /** Also the files that could not be read, since creating one should trigger a new try. */
  readonly requested = new Set<string>()
  private size = 0

  constructor(input: Input, known: Iterable<[string, SourceFile]> = []) {
    this.input = input
    this.files = new Map(known)
  }

  async read(url: string): Promise<SourceFile> {
    this.requested.add(url)
    if (this.requested.size > LIMITS.files)
      throw new UserError(
        `${display(this.input.url)} refers to more than ${LIMITS.files} files. ` +
          'Bundle it into one file.',
      )
    if (!this.files.has(url)) {
      const file = isRemote(url)
        ? await download(url, this.input, (bytes) => this.count(bytes, url))
        : this.readLocal(url)
      this.files.set(url, file)
    }
    return this.files.get(url)!
  }

  private count(bytes: number, url: string): void {
    this.size += bytes
    if (this.size > LIMITS.bytes) {
      throw new UserError(
        `${display(url)} takes the document past the limit of ${LIMITS.bytes / 1024 / 1024} MB. ` +
          'Remove its examples, or split it into several APIs.',
      )
    }
  }

  private readLocal(url: string): SourceFile {
    try {
      const stats = statSync(toPath(url))
      if (stats.isDirectory())
        throw new UserError(`${display(url)} is a folder. Name the OpenAPI document itself.`)
      if (!stats.isFile())
        throw new UserError(`${display(url)} is not a file. Save the document in one first.`)
      this.count(stats.size, url)
      return { url, bytes: readFileSync(toPath(url)) }
    } catch (error) {
      if (error instanceof UserError) throw error
      if (codeOf(error) === 'ENOENT')
        throw new UserError(`${display(url)} does not exist. Correct the path, or create the file.`)
      throw new UserError(
        `${display(url)} cannot be read (${codeOf(error) ?? messageOf(error)}). ` +
          'Check its path and permissions.',
      )
    }
  }
}
