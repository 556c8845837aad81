#!/usr/bin/env node
import { UserError } from '../errors.ts'
import { checkNode } from '../requirements.ts'

try {
  // Before the rest is loaded, which an old Node could not do.
  checkNode()
  const { run } = await import('./main.ts')
  await run(process.argv.slice(2))
} catch (error) {
  console.error(error instanceof UserError ? error.message : error)
  // 1 means a breaking change or stale output.
  process.exitCode = 2
}
