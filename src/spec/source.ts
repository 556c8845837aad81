import { existsSync, readFileSync, statSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { join, normalize, relative } from 'pathe'
import { codeOf, messageOf, UserError } from '../errors.ts'
import { LIMITS } from './limits.ts'

export interface Input {
  /** A `file:` or `http(s):` URL. */
  url: string
  headers?: Record<string, string>
}

export interface SourceFile {
  bytes: Uint8Array
  /** Where it came from after redirects, which its relative references start from. */
  url: string
}

export function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url)
}

export function toInput(location: string, headers?: Record<string, string>): Input {
  if (!isRemote(location))
    return { url: location.startsWith('file:') ? location : pathToFileURL(location).href }
  if (!URL.canParse(location))
    throw new UserError(
      "The document's URL is not valid. Write it as in https://example.com/openapi.json.",
    )
  const url = new URL(location)
  // fetch refuses a URL with a user name in it.
  const basic = url.username && {
    authorization: `Basic ${Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')}`,
  }
  url.username = url.password = url.hash = ''
  return { url: url.href, headers: { ...basic, ...headers } }
}

/** The document that a folder holds under a conventional name. */
export function findDocument(dir: string): string | undefined {
  return ['yaml', 'yml', 'json']
    .map((extension) => join(dir, `openapi.${extension}`))
    .find(existsSync)
}

export function toPath(url: string): string {
  return normalize(fileURLToPath(url))
}

/** A file's name for messages. A URL loses its query, which may hold a key. */
export function display(url: string): string {
  if (!url.startsWith('file:')) return url.replace(/\?.*/, '')
  const near = relative(process.cwd(), toPath(url))
  return near && !near.startsWith('../../') ? near : toPath(url)
}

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
        `${display(this.input.url)} refers to more than ${LIMITS.files} files. Bundle it into one file.`,
      )
    if (!this.files.has(url))
      this.files.set(url, isRemote(url) ? await this.download(url) : this.readLocal(url))
    return this.files.get(url)!
  }

  private count(bytes: number, url: string): void {
    this.size += bytes
    if (this.size > LIMITS.bytes) {
      throw new UserError(
        `${display(url)} takes the document past the limit of ${LIMITS.bytes / 1024 / 1024} MB. Remove its examples, or split it into several APIs.`,
      )
    }
  }

  private readLocal(url: string): SourceFile {
    try {
      const stats = statSync(toPath(url))
      if (!stats.isFile())
        throw new UserError(
          `${display(url)} is ${stats.isDirectory() ? 'a folder. Name the OpenAPI document itself' : 'not a file. Save the document in one first'}.`,
        )
      this.count(stats.size, url)
      return { url, bytes: readFileSync(toPath(url)) }
    } catch (error) {
      if (error instanceof UserError) throw error
      if (codeOf(error) === 'ENOENT')
        throw new UserError(`${display(url)} does not exist. Correct the path, or create the file.`)
      throw new UserError(
        `${display(url)} cannot be read (${codeOf(error) ?? messageOf(error)}). Check its path and permissions.`,
      )
    }
  }

  private async download(start: string): Promise<SourceFile> {
    const signal = AbortSignal.timeout(LIMITS.downloadSeconds * 1000)
    try {
      const { url, response } = await this.follow(start, signal)
      const chunks: Uint8Array[] = []
      for await (const chunk of response.body ?? []) {
        this.count(chunk.length, start)
        chunks.push(chunk)
      }
      return { url, bytes: Buffer.concat(chunks) }
    } catch (error) {
      if (error instanceof UserError) throw error
      const reason = signal.aborted
        ? `it took more than ${LIMITS.downloadSeconds} s`
        : (codeOf((error as Error).cause) ?? (error as Error).name)
      throw new UserError(
        `${display(start)} could not be downloaded (${reason}). Check the URL and its headers, or save the document and use its path.`,
      )
    }
  }

  /** Redirects are followed by hand, because fetch would take custom headers along to another origin. */
  private async follow(
    start: string,
    signal: AbortSignal,
  ): Promise<{ url: string; response: Response }> {
    let url = start
    for (let hop = 0; hop <= LIMITS.redirects && isRemote(url); hop++) {
      const own = new URL(url).origin === new URL(this.input.url).origin
      const response = await fetch(url, {
        signal,
        redirect: 'manual',
        headers: own ? this.input.headers : undefined,
      })
      if (response.ok) return { url, response }
      await response.body?.cancel()
      const location = response.status < 400 && response.headers.get('location')
      if (!location) {
        const fix = [401, 403].includes(response.status)
          ? 'Pass credentials with input: { url, headers }.'
          : 'Check the URL.'
        throw new UserError(
          `${display(url)} answered ${`${response.status} ${response.statusText}`.trim()}. ${fix}`,
        )
      }
      url = new URL(location, url).href
    }
    throw new UserError(
      `${display(start)} redirects more than ${LIMITS.redirects} times, or away from HTTP. Use the document's final URL.`,
    )
  }
}
