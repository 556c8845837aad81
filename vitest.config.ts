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

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/unpack-browser.ts',
    projects: [
      // Generated code and the build are loaded by Node itself, as they are for users.
      project('unit', { server: { deps: { external: [/\/(?:\.tmp|dist)\//] } } }),
      project('types', { testTimeout: 240_000 }),
      project('e2e', { globalSetup: 'test/support/build-app.ts' }),
      project('journeys'),
      project('proxy', { globalSetup: 'test/support/build-proxy.ts' }),
      project('session', { globalSetup: 'test/support/build-session.ts' }),
      project('transfers', { globalSetup: 'test/support/build-transfers.ts' }),
      project('devtools', { testTimeout: 240_000 }),
      project('module', { testTimeout: 240_000 }),
    ],
  },
})
