import { UserError } from '../errors.ts'
import type { Generated } from '../generators/index.ts'
import type { Settings } from '../generators/settings.ts'
import type { LoadOptions } from '../document/load.ts'
import type { Api, OperationInfo } from '../document/model.ts'
import { renameOf } from '../document/names.ts'
import { type Input, isRemote, type SourceFile, Sources } from '../document/source.ts'
import { type Cache, digest } from './cache.ts'
import { BUILD_ID } from './version.ts'

export interface Job {
  input: Input
  load: LoadOptions
  settings: Settings
}

export interface Generation extends Generated {
  /** Reads the same files again, with more options. Absent once the document is broken. */
  model?: (more: LoadOptions) => Promise<Api>
  /** The entry file after `patch`, as JSON. */
  patched?: string
}

/** A generation, with what it was made from. */
interface Stored {
  generated: Generated
  /** The digest of every file that was read, by URL. */
  sources: [string, string][]
  /** What a `names` function answered. Its closure cannot be hashed, so it is asked again. */
  renames: [OperationInfo, string | null][]
  /** What `patch` made of the entry file. It is run again for the same reason. */
  patched?: string
}

type Copies = [url: string, file: SourceFile][]

/** Tells one version of a file from another. A file that could not be read has an empty one. */
function fingerprint(file: SourceFile | undefined): string {
  return file ? digest(file.bytes) + file.url : ''
}

/**
 * Generates one API's code, or finds it in the cache. On a hit no generator is loaded, and the
 * document is parsed only for `patch`.
 */
export class Generator {
  /** The files that the latest try asked for, whether it succeeded or not. */
  requested = new Set<string>()
  private readonly job: Job
  private readonly cache: Cache
  private readonly key: string

  constructor(job: Job, cache: Cache) {
    this.job = job
    this.cache = cache
    this.key = JSON.stringify([
      BUILD_ID,
      job.input.url,
      job.load,
      typeof job.load.names,
      typeof job.load.patch,
      job.settings,
    ])
  }

  private slot(kind: string): string {
    return `${this.job.settings.name}.${kind}`
  }

  /** Only the entry file must be readable: whether another is needed shows when it is parsed. */
  private async tryRead(sources: Sources, url: string): Promise<SourceFile | undefined> {
    try {
      return await sources.read(url)
    } catch (error) {
      if (error instanceof UserError && url !== this.job.input.url) return undefined
      throw error
    }
  }

  private async patched(sources: Sources): Promise<string | undefined> {
    if (!this.job.load.patch) return undefined
    const { readPatched } = await import('../document/entry.ts')
    return (await readPatched(sources, this.job.load)).json
  }

  private async isCurrent(stored: Stored, sources: Sources): Promise<boolean> {
    if ((await this.patched(sources)) !== stored.patched) return false
    // Files are in the order that they were read, so stopping at the first change never reads one
    // that the document no longer refers to.
    for (const [url, known] of stored.sources) {
      if (fingerprint(await this.tryRead(sources, url)) !== known) return false
    }
    const { names } = this.job.load
    if (typeof names !== 'function') return true
    return stored.renames.every(
      ([operation, name]) => (renameOf(names, operation) ?? null) === name,
    )
  }

  private async loadApi(sources: Sources, more?: LoadOptions): Promise<Api> {
    const { loadApi } = await import('../document/load.ts')
    return loadApi(sources, { ...this.job.load, ...more })
  }

  private renamesOf({ declared }: Api): Stored['renames'] {
    const { names } = this.job.load
    if (typeof names !== 'function') return []
    return declared.map((operation) => [operation, renameOf(names, operation) ?? null])
  }

  private async generateAndStore(sources: Sources): Promise<Stored> {
    const api = await this.loadApi(sources)
    const { generateCode } = await import('../generators/index.ts')
    const stored: Stored = {
      generated: await generateCode(api, this.job.settings),
      sources: [...sources.requested].map((url) => [url, fingerprint(sources.files.get(url))]),
      renames: this.renamesOf(api),
      patched: await this.patched(sources),
    }
    this.cache.write(this.slot('code'), this.key, stored)
    const copies: Copies = [...sources.files].filter(([url]) => isRemote(url))
    if (copies.length) this.cache.write(this.slot('copies'), this.job.input.url, copies)
    return stored
  }

  private async from(sources: Sources): Promise<Generation> {
    this.requested = sources.requested
    const cached = this.cache.read<Stored>(this.slot('code'), this.key)
    const isHit = cached && (await this.isCurrent(cached, sources))
    const { generated, patched } = isHit ? cached : await this.generateAndStore(sources)
    return { ...generated, patched, model: (more) => this.loadApi(sources, more) }
  }

  generate(): Promise<Generation> {
    return this.from(new Sources(this.job.input))
  }

  /** Generates with the last good copy of each downloaded file, when there are any. */
  async generateFromCopies(): Promise<Generation | undefined> {
    const copies = this.cache.read<Copies>(this.slot('copies'), this.job.input.url)
    return copies && this.from(new Sources(this.job.input, copies))
  }

  /** What these options last generated, whatever the document says now. */
  lastGood(): Generation | undefined {
    const stored = this.cache.read<Stored>(this.slot('code'), this.key)
    return stored && { ...stored.generated, patched: stored.patched, warnings: [] }
  }
}
