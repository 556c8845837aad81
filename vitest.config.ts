import { defineConfig } from 'vitest/config'

const project = (name: string, extra = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    testTimeout: 60_000,
    hookTimeout: 240_000,
    expect: { poll: { timeout: 20_000 } },
    ...extra,
  },
})

// Generated code and the build are loaded by Node itself, as they are for users.
const inNode = { server: { deps: { external: [/\/(?:\.tmp|dist)\//] } } }

// The source is loaded, and TypeScript's libraries are parsed, once for each worker. A file that
// mocks a module or changes its process belongs in `integration`.
const inSharedWorkers = { ...inNode, isolate: false, setupFiles: 'test/support/shared-worker.ts' }

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      project('unit', inSharedWorkers),
      project('compiler', inSharedWorkers),
      project('integration', inNode),
      project('types', { testTimeout: 240_000 }),
      project('e2e'),
      project('journeys'),
      project('proxy'),
      project('session'),
      project('transfers'),
      project('devtools', { testTimeout: 240_000 }),
      project('module', { testTimeout: 240_000 }),
    ],
  },
})
