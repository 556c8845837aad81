import type { Job } from '../generation/generate.ts'
import type { MockOptions, ServerOptions } from '../options.ts'
import type { ValidateMode } from '../runtime/core/types/errors.ts'

/**
 * Modules below `#openapi/` that are not written where the user has a file or an API of that name.
 */
export const OPTIONAL_ENTRIES = ['enums', 'zod', 'mock'] as const

export type OptionalEntry = (typeof OPTIONAL_ENTRIES)[number]

/** One API's options, with defaults applied and paths absolute. */
export interface ApiConfig extends Job {
  dir: string
  /** Whether `dir` is a folder of the user's. */
  committed: boolean
  autoImport: boolean
  validate: ValidateMode
  server?: ServerOptions & { dir: string }
  /** Set if the API is mocked in this run. */
  mock?: MockOptions
  /** What is not written, because the user has something of that name. */
  takenEntries: OptionalEntry[]
}
