import { execFileSync } from 'node:child_process'
import { chmodSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { META } from '../src/nuxt/meta.ts'
import { buildDevtoolsPage } from './build-page.ts'

rmSync('dist', { recursive: true, force: true })
// `npm run typecheck` checks the types; skipping that here makes every build several times as fast.
execFileSync(
  process.execPath,
  [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'],
  { stdio: 'inherit' },
)
chmodSync('dist/cli/index.js', 0o755)
writeFileSync('dist/module.json', `${JSON.stringify(META, null, 2)}\n`)
await buildDevtoolsPage()
