import { afterAll, vi } from 'vitest'
import { removeScratch } from './files.ts'

// A worker that runs several files imports a module once, but runs this before each of them.
afterAll(() => {
  vi.restoreAllMocks()
  removeScratch()
})
