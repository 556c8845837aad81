import type { ConnectorsOptions } from '../options.ts'
import { UserError } from '../errors.ts'
import { FOR_MOCK, planMock } from '../generators/mock/plan.ts'
import type { BackendOptions } from '../runtime/mock/backend.ts'
import { createMockOf } from '../runtime/mock/index.ts'
import type { MockPlan } from '../runtime/mock/plan.ts'
import type { Mock } from '../runtime/mock/types.ts'
import { loadApi, type LoadOptions } from '../spec/load.ts'
import { Sources, toInput } from '../spec/source.ts'

/** What a generated `mock.js` knows of its document. */
export interface MockSource {
  /** Relative to `from`. Absent where reading it takes credentials. */
  document?: string
  from: string
  load: LoadOptions
  connectors?: ConnectorsOptions
}

async function readPlan({ document, from, load, connectors }: MockSource): Promise<MockPlan> {
  if (!document)
    throw new UserError(
      'The document is downloaded with credentials, which generated code must not hold. ' +
        'Run `NUXT_OPENAPI_MOCK=1 nuxt prepare` before the tests.',
    )
  const sources = new Sources(toInput(new URL(document, from).href))
  return planMock(await loadApi(sources, { ...load, ...FOR_MOCK }), connectors)
}

/** `createMock` without mock mode. It reads the document itself, so start-up pays nothing. */
export function createMockFrom(source: MockSource, options?: BackendOptions): Mock {
  return createMockOf(() => readPlan(source), options)
}
