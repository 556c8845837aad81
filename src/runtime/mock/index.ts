import { Backend, type BackendOptions } from './backend.ts'
import type { MockPlan } from './plan.ts'
import { checkSettings } from './settings.ts'
import type { Mock } from './types.ts'

function toRequest(input: string | URL | Request, init?: RequestInit): Request {
  // A document's server may be only a path.
  return new Request(input instanceof Request ? input : new URL(input, 'http://localhost'), init)
}

/** `load` is called for the first request. */
export function createMockOf(
  load: () => MockPlan | Promise<MockPlan>,
  options: BackendOptions = {},
): Mock {
  checkSettings(options)
  let loading: Promise<Backend> | undefined
  let backend: Backend | undefined
  const start = async (): Promise<Backend> => (backend = new Backend(await load(), options))
  return {
    fetch: async (input, init) => (await (loading ??= start())).handle(toRequest(input, init)),
    reset: () => backend?.store.clear(),
  }
}
