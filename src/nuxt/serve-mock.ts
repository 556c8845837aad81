import { unwatchFile, watchFile } from 'node:fs'
import { addServerHandler } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { minimatch } from 'minimatch'
import { join } from 'pathe'
import { applyChanges, findScript, planChanges } from '../generation/files.ts'
import type { Generation } from '../generation/generate.ts'
import { UserError } from '../errors.ts'
import {
  EMPTY_PLAN,
  generateMockFiles,
  type MockedApi,
  serializePlan,
} from '../generators/mock/files.ts'
import { FOR_MOCK, planMock } from '../generators/mock/plan.ts'
import type { MockOptions } from '../options.ts'
import { isSelected, type Selectable } from '../runtime/core/select.ts'
import { MOCK_ROUTE } from '../runtime/mock/urls.ts'
import { select } from '../document/filter.ts'
import { type Operation, routeOf } from '../document/model.ts'
import { type ApiOutput, logger } from './api-output.ts'
import { mockDirOf } from './mock-options.ts'
import { hasNitro3 } from './nitro.ts'

const POLL_MS = 300

interface Planned {
  from?: Generation
  plan: string
  operations: Operation[]
}

function isMocked(operation: Selectable, { include = [], exclude = [] }: MockOptions): boolean {
  const isNamed = (selector: string): boolean => isSelected(minimatch, operation, selector)
  return (!include.length || include.some(isNamed)) && !exclude.some(isNamed)
}

/** The files of mock mode, for all mocked APIs. */
class MockOutput {
  private readonly planned = new Map<ApiOutput, Planned>()
  private readonly nuxt: Nuxt
  private readonly isOnlyApi: boolean

  constructor(nuxt: Nuxt, outputs: ApiOutput[], isOnlyApi: boolean) {
    this.nuxt = nuxt
    this.isOnlyApi = isOnlyApi
    for (const output of outputs)
      this.planned.set(output, { plan: serializePlan(EMPTY_PLAN), operations: [] })
  }

  /** A build fails on a fault. Dev reports it, and carries on with the last good plan. */
  private report(error: unknown): void {
    if (!this.nuxt.options.dev || !(error instanceof UserError)) throw error
    logger.error(error.message)
  }

  private async plan({ generation, config }: ApiOutput, planned: Planned): Promise<void> {
    planned.from = generation
    if (!generation?.model) return
    const api = await generation.model(FOR_MOCK)
    for (const warning of api.warnings.filter((each) => !generation.warnings.includes(each)))
      logger.warn(warning)
    planned.plan = serializePlan(planMock(api, config.settings.connectors))
    planned.operations = api.operations
  }

  /** The top-level globs serve several APIs, and each must match in one of them. */
  private async checkGlobs(): Promise<void> {
    for (const [options, group] of Map.groupBy(this.planned, ([{ config }]) => config.mock!)) {
      const operations = group.flatMap(([, planned]) => planned.operations)
      for (const key of operations.length ? (['include', 'exclude'] as const) : [])
        await select(operations, options[key] ?? [], `mock.${key}`)
    }
  }

  private describe({ config }: ApiOutput, { plan, operations }: Planned): MockedApi {
    const { name } = config.settings
    const { seed, count, delay, validate } = config.mock!
    return {
      name,
      plan,
      settings: { seed, count, delay, validate },
      real: operations.filter((operation) => !isMocked(operation, config.mock!)).map(routeOf),
      exports: this.isOnlyApi ? [name, 'default'] : [name],
    }
  }

  /** Returns the paths that changed. */
  async write(): Promise<string[]> {
    const stale = [...this.planned].filter(([output, { from }]) => output.generation !== from)
    for (const [output, planned] of stale)
      await this.plan(output, planned).catch((error) => this.report(error))
    if (stale.length) await this.checkGlobs().catch((error) => this.report(error))

    const apis = [...this.planned].map(([output, planned]) => this.describe(output, planned))
    const handlers = findScript(join(this.nuxt.options.serverDir, 'mocks'))
    return applyChanges(
      planChanges(mockDirOf(this.nuxt), 'mock', generateMockFiles(apis, handlers)),
    )
  }
}

/**
 * Polls for `server/mocks.ts` being made or removed. Nitro only watches a file that is already
 * imported.
 */
function watchHandlers(nuxt: Nuxt, write: () => Promise<unknown>): void {
  const onChange = (): void => void write().catch((error) => logger.error(error))
  for (const ending of ['ts', 'js']) {
    const path = join(nuxt.options.serverDir, `mocks.${ending}`)
    watchFile(path, { interval: POLL_MS, persistent: false }, onChange)
    nuxt.hook('close', () => unwatchFile(path, onChange))
  }
}

export async function serveMock(
  nuxt: Nuxt,
  outputs: ApiOutput[],
  { runtimeDir, isOnlyApi }: { runtimeDir: string; isOnlyApi: boolean },
): Promise<void> {
  const mock = new MockOutput(nuxt, outputs, isOnlyApi)
  const write = (): Promise<string[]> => mock.write()
  for (const output of outputs) output.writeMock = write
  await write()
  if (nuxt.options._prepare) return

  addServerHandler({
    route: hasNitro3(nuxt) ? '/**' : undefined,
    middleware: true,
    handler: join(runtimeDir, 'mock/nitro/cookie'),
  })
  addServerHandler({
    route: `${MOCK_ROUTE}/**`,
    handler: join(mockDirOf(nuxt), 'handler.js'),
    lazy: true,
  })
  if (nuxt.options.dev) watchHandlers(nuxt, write)

  const routes = outputs.map(({ config }) => `${MOCK_ROUTE}/${config.settings.name}`).join(', ')
  const log = nuxt.options.dev ? logger.info : logger.warn
  log(`Mock mode is on: made-up data answers at ${routes}.`)
}
