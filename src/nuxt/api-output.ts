import { existsSync } from 'node:fs'
import { useLogger } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import type { Cache } from '../generation/cache.ts'
import { applyChanges, planChanges } from '../generation/files.ts'
import { type Generation, Generator } from '../generation/generate.ts'
import { UserError } from '../errors.ts'
import type { Files } from '../generators/code.ts'
import type { ApiConfig } from './api-config.ts'
import type { ChunkOf } from '../generators/scripts.ts'
import { withoutEntries } from './optional-entries.ts'
import type { Handler } from './server-routes.ts'

export const logger = useLogger('openapi')

const MAX_WARNINGS = 20

/** One API's latest good generation, and its files on disk. */
export class ApiOutput {
  readonly config: ApiConfig
  readonly generator: Generator
  /** Routes that Nitro needs besides the route files. */
  handlers: Handler[] = []
  /** Written beside the generated code. */
  extraFiles?: () => Files
  /** In mock mode, brings its files up to date and returns the paths that changed. */
  writeMock?: () => Promise<string[]>
  /** In a Vite build with response checks, where each descriptor finds its schemas. */
  replyChunkOf?: ChunkOf
  generation?: Generation
  /** In dev, why the latest try could not use the document. */
  failure?: string
  private shown = new Set<string>()
  private readonly nuxt: Nuxt
  private readonly cache: Cache

  constructor(nuxt: Nuxt, config: ApiConfig, cache: Cache) {
    this.nuxt = nuxt
    this.config = config
    this.cache = cache
    this.generator = new Generator(config, cache)
  }

  get exports(): string[] {
    return this.generation?.exports ?? []
  }

  /** A build fails on a faulty document. Dev reports it, and carries on with the last good one. */
  async generate(): Promise<void> {
    this.failure = undefined
    const next = await this.generator
      .generate()
      .catch((error: unknown) =>
        this.nuxt.options.dev ? this.recover(error) : Promise.reject(error),
      )
    if (!next) return
    const warnings = next.warnings.filter((warning) => !this.shown.has(warning))
    for (const warning of warnings.slice(0, MAX_WARNINGS)) logger.warn(warning)
    if (warnings.length > MAX_WARNINGS)
      logger.warn(
        `There are ${warnings.length - MAX_WARNINGS} more warnings. \`nuxt-openapi generate\` prints them all.`,
      )
    this.shown = new Set(next.warnings)
    this.adviseOnce(next)
    this.generation = next
  }

  /**
   * Suggests `names: 'short'`. The cache notes that it did, so the advice is not repeated at every
   * start.
   */
  private adviseOnce({ nameAdvice }: Generation): void {
    const { dev, _prepare } = this.nuxt.options
    const { load, settings } = this.config
    const slot = `${settings.name}.advised`
    if (!nameAdvice || !dev || _prepare || load.names || this.cache.read(slot, 'names')) return
    logger.info(nameAdvice)
    this.cache.write(slot, 'names', true)
  }

  private async recover(error: unknown): Promise<Generation | undefined> {
    if (!(error instanceof UserError)) throw error
    this.failure = error.message
    // If the copies fail too, the first error is the one to report.
    const copied = await this.generator
      .generateFromCopies()
      .catch((second: unknown) =>
        second instanceof UserError ? undefined : Promise.reject(second),
      )
    if (copied) {
      logger.warn(`${error.message} Its last good copy is used meanwhile.`)
      return copied
    }
    const kept = this.generation ?? this.generator.lastGood()
    logger.error(kept ? `${error.message} The last good output is kept meanwhile.` : error.message)
    return this.generation ? undefined : kept
  }

  async writeRoutes(): Promise<void> {
    const plans = this.generation?.routes
    if (plans)
      this.handlers = (await import('./server-routes.ts')).writeRoutes(
        this.nuxt,
        this.config,
        plans,
      )
  }

  /** Returns the paths that changed. */
  async writeCode(): Promise<string[]> {
    const { config, generation, nuxt } = this
    const mockChanges = (await this.writeMock?.()) ?? []
    if (!generation && existsSync(join(config.dir, 'index.js'))) return mockChanges
    const proxy =
      config.server &&
      (await import('./server-routes.ts')).proxyFiles(
        nuxt,
        config,
        generation?.routes ?? [],
        generation?.auth,
      )
    // With nothing generated yet, imports still have to resolve.
    const files = generation?.files ?? {
      'index.js': 'export {}\n',
      'operations.js': 'export {}\n',
      'sdk.js': 'export const methods = {}\n',
      ...(config.settings.session && { 'session-operations.js': 'export {}\n' }),
    }
    const wanted = withoutEntries(
      { ...files, ...proxy, ...this.extraFiles?.() },
      config.takenEntries,
    )
    const changed = applyChanges(planChanges(config.dir, config.settings.name, wanted))
    return [...mockChanges, ...changed]
  }
}
