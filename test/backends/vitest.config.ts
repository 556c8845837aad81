import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/backends/*.test.ts'],
    globalSetup: 'test/support/unpack-browser.ts',
    // Two files install NestJS into one directory.
    fileParallelism: false,
    testTimeout: 60_000,
  },
})
