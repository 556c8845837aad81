import type { ConnectorsOptions } from '../options.ts'
import { UserError } from '../errors.ts'
import { FOR_MOCK, planMock } from '../generators/mock/plan.ts'
import type { BackendOptions } from '../runtime/mock/backend.ts'
import { createMockOf } from '../runtime/mock/index.ts'
import type { MockPlan } from '../runtime/mock/plan.ts'
import type { Mock } from '../runtime/mock/types.ts'
import { loadApi, type LoadOptions } from '../document/load.ts'
import { Sources, toInput } from '../document/source.ts'

/** What a generated `mock.js` knows of its document. */
export interface MockSource {
  /** Relative to `from`. Absent where reading it takes credentials. */
  document?: string
  from: string
  /** Its overlays are relative to `from` too. */
  load: LoadOptions
  /** The entry file after `patch`, which is a function and so cannot be written down. */
  patched?: () => Promise<{ default: string }>
  connectors?: ConnectorsOptions
}

async function readPlan(source: MockSource): Promise<MockPlan> {
  const { document, from, load, patched, connectors } = source
  if (!document)
    throw new UserError(
      'The document is downloaded with credentials, which generated code must not hold. ' +
        'Run `NUXT_OPENAPI_MOCK=1 nuxt prepare` before the tests.',
    )
  const locate = (location: string): string => new URL(location, from).href
  const input = toInput(locate(document))
  const entry = patched && { url: input.url, bytes: Buffer.from((await patched()).default) }
  const sources = new Sources(input, entry && [[input.url, entry]])
  const overlays = load.overlays?.map(locate)
  return planMock(await loadApi(sources, { ...load, overlays, ...FOR_MOCK }), connectors)
}

/** `createMock` without mock mode. It reads the document itself, so start-up pays nothing. */
export function createMockFrom(source: MockSource, options?: BackendOptions): Mock {
  return createMockOf(() => readPlan(source), options)
}
