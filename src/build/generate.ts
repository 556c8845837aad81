import { UserError } from '../errors.ts'
import type { Generated } from '../generators/index.ts'
import type { Settings } from '../generators/settings.ts'
import type { LoadOptions } from '../spec/load.ts'
import type { Api, OperationInfo } from '../spec/model.ts'
import { renameOf } from '../spec/names.ts'
import { type Input, isRemote, type SourceFile, Sources } from '../spec/source.ts'
import { type Cache, digest } from './cache.ts'
import type { TypesRunner } from './types-runner.ts'
import { BUILD_ID } from './version.ts'

export interface Job {
  input: Input
  load: LoadOptions
  settings: Settings
}

export interface Generation extends Generated {
  /** The contents of `types.d.ts`. Unless types were wanted, nothing is done until this call. */
  types: () => Promise<string | undefined>
  /** Reads the same files again, with more options. Absent once the document is broken. */
  model?: (more: LoadOptions) => Promise<Api>
}

/** What a generation was made from. */
interface Origin {
  /** The digest of every file that was read, by URL. */
  sources: [string, string][]
  /** What a `names` function answered. Its closure cannot be hashed, so it is asked again. */
  renames: [OperationInfo, string | null][]
}

interface Stored extends Origin {
  generated: Generated
}

type Copies = [url: string, file: SourceFile][]

/** Tells one version of a file from another. A file that could not be read has an empty one. */
function fingerprint(file: SourceFile | undefined): string {
  return file ? digest(file.bytes) + file.url : ''
}

/**
 * Generates one API's code, or finds it in the cache. On a hit the document is not parsed, and no
 * generator is loaded.
 */
export class Generator {
  /** The files that the latest try asked for, whether it succeeded or not. */
  requested = new Set<string>()
  private readonly job: Job
  private readonly cache: Cache
  private readonly runner: TypesRunner
  private readonly key: string

  constructor(job: Job, cache: Cache, runner: TypesRunner) {
    this.job = job
    this.cache = cache
    this.runner = runner
    this.key = JSON.stringify([
      BUILD_ID,
      job.input.url,
      job.load,
      typeof job.load.names,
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

  private async isCurrent(stored: Stored, sources: Sources): Promise<boolean> {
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
    const { loadApi } = await import('../spec/load.ts')
    return loadApi(sources, { ...this.job.load, ...more })
  }

  private typesKey({ sources, renames }: Origin): string {
    return this.key + JSON.stringify([sources, renames])
  }

  private renamesOf({ declared }: Api): Stored['renames'] {
    const { names } = this.job.load
    if (typeof names !== 'function') return []
    return declared.map((operation) => [operation, renameOf(names, operation) ?? null])
  }

  private originOf(api: Api, sources: Sources): Origin {
    return {
      sources: [...sources.requested].map((url) => [url, fingerprint(sources.files.get(url))]),
      renames: this.renamesOf(api),
    }
  }

  private async generateAndStore(api: Api, sources: Sources, origin: Origin): Promise<Stored> {
    const { generateCode } = await import('../generators/index.ts')
    const stored: Stored = { ...origin, generated: await generateCode(api, this.job.settings) }
    this.cache.write(this.slot('code'), this.key, stored)
    const copies: Copies = [...sources.files].filter(([url]) => isRemote(url))
    if (copies.length) this.cache.write(this.slot('copies'), this.job.input.url, copies)
    return stored
  }

  /** `loaded` is the model, where it is at hand. Otherwise a miss has to read the document. */
  private async typesOf(origin: Origin, sources: Sources, loaded?: Api): Promise<string> {
    const key = this.typesKey(origin)
    const cached = this.cache.read<string>(this.slot('types'), key)
    if (cached !== undefined) return cached
    const api = loaded ?? (await this.loadApi(sources))
    const text = await this.runner.run(api, this.job.settings.name)
    this.cache.write(this.slot('types'), key, text)
    return text
  }

  private async from(sources: Sources, wantsTypes: boolean): Promise<Generation> {
    this.requested = sources.requested
    const model: Generation['model'] = (more) => this.loadApi(sources, more)
    const cached = this.cache.read<Stored>(this.slot('code'), this.key)
    if (cached && (await this.isCurrent(cached, sources)))
      return { ...cached.generated, model, types: () => this.typesOf(cached, sources) }

    if (wantsTypes) this.runner.warmUp()
    const api = await this.loadApi(sources)
    const origin = this.originOf(api, sources)
    // Types take longest, so the worker starts on them before the code is generated.
    const started = wantsTypes ? this.typesOf(origin, sources, api) : undefined
    // Whoever calls `types` gets a failure. Until then it must not count as unhandled.
    started?.catch(() => {})
    const { generated } = await this.generateAndStore(api, sources, origin)
    return { ...generated, model, types: () => started ?? this.typesOf(origin, sources, api) }
  }

  generate(wantsTypes: boolean): Promise<Generation> {
    return this.from(new Sources(this.job.input), wantsTypes)
  }

  /** Generates with the last good copy of each downloaded file, when there are any. */
  async generateFromCopies(): Promise<Generation | undefined> {
    const copies = this.cache.read<Copies>(this.slot('copies'), this.job.input.url)
    return copies && this.from(new Sources(this.job.input, copies), true)
  }

  /** What these options last generated, whatever the document says now. */
  lastGood(): Generation | undefined {
    const stored = this.cache.read<Stored>(this.slot('code'), this.key)
    if (!stored) return undefined
    return {
      ...stored.generated,
      warnings: [],
      types: async () => this.cache.read<string>(this.slot('types'), this.typesKey(stored)),
    }
  }
}
