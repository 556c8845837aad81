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
  /** The contents of `types.d.ts`. Nothing is done for it until this is called. */
  types: () => Promise<string | undefined>
}

interface Stored {
  generated: Generated
  /** The digest of every file that was read, by URL. */
  sources: [string, string][]
  /** What a `names` function answered. Its closure cannot be hashed, so it is asked again. */
  renames: [OperationInfo, string | null][]
}

type Copies = [url: string, file: SourceFile][]

/** Generates one API's code, or finds it in the cache. On a hit the document is not parsed, and no generator is loaded. */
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

  private async isCurrent(stored: Stored, sources: Sources): Promise<boolean> {
    for (const [url, hash] of stored.sources) {
      // The entry comes first, and each later file is one that the unchanged files before it refer to.
      const file = await sources
        .read(url)
        .catch((error: unknown) =>
          error instanceof UserError && url !== this.job.input.url
            ? undefined
            : Promise.reject(error),
        )
      if ((file ? digest(file.bytes) + file.url : '') !== hash) return false
    }
    return stored.renames.every(
      ([operation, name]) => (renameOf(this.job.load.names, operation) ?? null) === name,
    )
  }

  private async loadApi(sources: Sources): Promise<Api> {
    const { loadApi } = await import('../spec/load.ts')
    return loadApi(sources, this.job.load)
  }

  private typesKey({ sources, renames }: Stored): string {
    return this.key + JSON.stringify([sources, renames])
  }

  private async from(sources: Sources, wantsTypes: boolean): Promise<Generation> {
    const { cache, job, runner } = this
    this.requested = sources.requested
    let stored = cache.read<Stored>(this.slot('code'), this.key)
    let api: Api | undefined
    if (!stored || !(await this.isCurrent(stored, sources))) {
      if (wantsTypes) runner.warmUp()
      api = await this.loadApi(sources)
      const { generateCode } = await import('../generators/index.ts')
      const files = [...sources.requested].map((url) => [url, sources.files.get(url)] as const)
      stored = {
        generated: await generateCode(api, job.settings),
        sources: files.map(([url, file]) => [url, file ? digest(file.bytes) + file.url : '']),
        renames:
          typeof job.load.names === 'function'
            ? api.declared.map((operation) => [
                operation,
                renameOf(job.load.names, operation) ?? null,
              ])
            : [],
      }
      cache.write(this.slot('code'), this.key, stored)
      const copies: Copies = [...sources.files].filter(([url]) => isRemote(url))
      if (copies.length) cache.write(this.slot('copies'), job.input.url, copies)
    }

    const key = this.typesKey(stored)
    const types = async (): Promise<string> => {
      let text = cache.read<string>(this.slot('types'), key)
      if (text === undefined)
        cache.write(
          this.slot('types'),
          key,
          (text = await runner.run(api ?? (await this.loadApi(sources)), job.settings.name)),
        )
      return text
    }
    return { ...stored.generated, types }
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
    return (
      stored && {
        ...stored.generated,
        warnings: [],
        types: async () => this.cache.read<string>(this.slot('types'), this.typesKey(stored)),
      }
    )
  }
}
