import { addServerImports } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import { Code, type Files, quote } from '../generators/code.ts'
import { generateMockEntry, MOCK_LOADER } from '../generators/mock/entry.ts'
import { prefixOf } from '../generators/settings.ts'
import { type Input, isRemote, toPath } from '../document/source.ts'
import type { ApiOutput } from './api-output.ts'
import { relativeTo } from './locations.ts'
import { mockDirOf } from './mock-options.ts'

const PATCHED_FILE = 'mock-document.js'

/** A file's place as generated code may show it: relative, and with no credential. */
function locationOf(input: Input, dir: string): string | undefined {
  if (!isRemote(input.url))
    return encodeURI(relativeTo(dir, toPath(input.url))).replace(/[?#]/g, encodeURIComponent)
  const { search, username } = new URL(input.url)
  return search || username || Object.keys(input.headers ?? {}).length ? undefined : input.url
}

function entryOf(nuxt: Nuxt, { config, generation }: ApiOutput): Files {
  const { input, dir, mock, committed, settings, load } = config
  const patched = generation?.patched
  // A patched document has been through its overlays.
  const overlays = patched ? undefined : load.overlays?.map((url) => locationOf({ url }, dir))
  const document = overlays?.includes(undefined) ? undefined : locationOf(input, dir)
  // Committed code stays the same in mock mode, where it can.
  if (mock && !(committed && document))
    return generateMockEntry({
      plan: relativeTo(dir, join(mockDirOf(nuxt), `${settings.name}.plan.js`)),
    })
  const names = typeof load.names === 'function' ? undefined : load.names
  const copy = document && patched
  const source = {
    document,
    load: { ...load, names, overlays, patch: undefined },
    patched: copy && new Code(`() => import('./${PATCHED_FILE}')`),
    connectors: settings.connectors,
  }
  return {
    ...generateMockEntry({ source }),
    ...(copy && { [PATCHED_FILE]: `export default ${quote(copy)}\n` }),
  }
}

/** Gives every app `#openapi/mock` and `defineApiMock`. The rest is loaded only in mock mode. */
export async function addMock(nuxt: Nuxt, outputs: ApiOutput[], runtimeDir: string): Promise<void> {
  for (const output of outputs) {
    const { settings, dir, takenEntries } = output.config
    if (takenEntries.includes('mock')) continue
    output.extraFiles = () => entryOf(nuxt, output)
    const names = new Set([
      `define${prefixOf(settings.name)}ApiMock`,
      ...(outputs.length > 1 ? [] : ['defineApiMock']),
    ])
    addServerImports(
      [...names].map((as) => ({ name: 'defineApiMock', as, from: join(dir, 'mock') })),
    )
  }
  nuxt.options.alias[MOCK_LOADER] = join(runtimeDir, '../generation/mock.js')

  const mocked = outputs.filter(({ config }) => config.mock)
  for (const side of ['app', 'nitro'])
    nuxt.options.alias[`#openapi-mock/${side}`] = mocked.length
      ? join(mockDirOf(nuxt), `${side}.js`)
      : join(runtimeDir, 'mock/off.js')
  if (!mocked.length) return
  const { serveMock } = await import('./serve-mock.ts')
  await serveMock(nuxt, mocked, { runtimeDir, isOnlyApi: outputs.length === 1 })
}
