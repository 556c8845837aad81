import { readFileSync, statSync } from 'node:fs'
import { codeOf, messageOf, UserError } from '../errors.ts'
import { download, type SourceFile } from './download.ts'
import { LIMITS } from './limits.ts'
import { display, type Input, isRemote, toPath } from './location.ts'

export type { SourceFile }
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
