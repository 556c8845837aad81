import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/backends/*.test.ts'],
    globalSetup: 'test/support/unpack-browser.ts',
    testTimeout: 60_000,
  },
})
