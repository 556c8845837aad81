import { defineConfig } from 'vitest/config'

// `npm run matrix` builds the apps, and names them and their runtime in the environment.
export default defineConfig({
  test: {
    include: ['test/{runtimes,proxy}/*.test.ts', 'test/session/{routes,browser}.test.ts'],
    globalSetup: 'test/support/unpack-browser.ts',
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 20_000 } },
  },
})
