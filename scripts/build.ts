import { execFileSync } from 'node:child_process'
import { chmodSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { buildDevtoolsPage } from './build-page.ts'

rmSync('dist', { recursive: true, force: true })
// `npm run typecheck` checks the types; skipping that here makes every build several times as fast.
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'],
  { stdio: 'inherit' },
)
chmodSync('dist/cli/index.js', 0o755)
await buildDevtoolsPage()
