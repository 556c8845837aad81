import { randomUUID } from 'node:crypto'
import { relative } from 'pathe'
import type { Generation } from '../generation/generate.ts'
import { FOR_MOCK, planMock } from '../generators/mock/plan.ts'
import type { ApiOutput } from '../nuxt/api-output.ts'
import { Backend } from '../runtime/mock/backend.ts'
import { type Api, type Operation, routeOf } from '../document/model.ts'
import { isRemote, toPath } from '../document/source.ts'

interface Read {
  revision: string
  api?: Promise<Api>
  mock?: Promise<Backend>
}

const NO_MODEL: Api = {
  servers: [],
  operations: [],
  declared: [],
  schemes: [],
  schemas: new Map(),
  warnings: [],
}

/** Each API's model. A warm start has none, so it is read when it is first needed. */
export class Documents {
  readonly outputs: ApiOutput[]
  private readonly reads = new WeakMap<Generation | ApiOutput, Read>()

  constructor(outputs: ApiOutput[]) {
    this.outputs = outputs
  }

  /** Changes whenever a document has been saved. */
  get revision(): string {
    return this.outputs
      .map((output) => this.readOf(output).revision + (output.failure ?? ''))
      .join()
  }

  private readOf(output: ApiOutput): Read {
    const key = output.generation ?? output
    if (!this.reads.has(key)) this.reads.set(key, { revision: randomUUID() })
    return this.reads.get(key)!
  }

  /** It is empty while the document has been broken from the start. */
  async modelOf(output: ApiOutput): Promise<Api> {
    return (this.readOf(output).api ??= output.generation?.model?.({})) ?? NO_MODEL
  }

  /** A mock of the API, which knows the ids that a snippet can ask for. */
  mockOf(output: ApiOutput): Promise<Backend> {
    const { settings, mock } = output.config
    const create = async (): Promise<Backend> =>
      new Backend(planMock(await output.generation!.model!(FOR_MOCK), settings.connectors), mock)
    return (this.readOf(output).mock ??= create())
  }

  async find(
    name: string | null,
    route: string | null,
  ): Promise<{ output: ApiOutput; api: Api; operation: Operation } | undefined> {
    const output = this.outputs.find(({ config }) => config.settings.name === name)
    const api = output && (await this.modelOf(output))
    const operation = api?.operations.find((each) => routeOf(each) === route)
    return operation && { output: output!, api: api!, operation }
  }
}

/** Where a document is, without the login or query that its URL may have. */
export function locationOf({ config: { input } }: ApiOutput, rootDir: string): string {
  if (!isRemote(input.url)) return relative(rootDir, toPath(input.url))
  const { origin, pathname } = new URL(input.url)
  return origin + pathname
}
