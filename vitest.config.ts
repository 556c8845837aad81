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

// The source, TypeScript's libraries and the browser are loaded once for each worker. A file that
// mocks a module or changes its process belongs in `integration`.
const inSharedWorkers = { ...inNode, isolate: false, setupFiles: 'test/support/shared-worker.ts' }
const withBuilds = { ...inSharedWorkers, testTimeout: 240_000 }

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      project('unit', inSharedWorkers),
      project('compiler', inSharedWorkers),
      project('integration', inNode),
      project('types', withBuilds),
      project('e2e', inSharedWorkers),
      project('journeys', inSharedWorkers),
      project('proxy', inSharedWorkers),
      project('session', inSharedWorkers),
      project('transfers', inSharedWorkers),
      project('devtools', withBuilds),
      project('module', withBuilds),
      // Nuxt's test utils build in the worker's own process.
      project('playground'),
    ],
  },
})
