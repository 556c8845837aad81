import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pack } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { copyFixture, writeTree } from '../support/files.ts'
import { describeJourneys } from './journeys.ts'

// Outside the checkout, where Nuxt 4 cannot be found.
const dir = copyFixture('journeys', tmpdir())
writeTree(dir, { 'package.json': { private: true, type: 'module' } })
await runOrThrow(
  ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', 'nuxt@3.21', await pack(dir)],
  dir,
)

const nuxt = (command) => [process.execPath, join(dir, 'node_modules/nuxt/bin/nuxt.mjs'), command]
describeJourneys(dir, nuxt, { isNuxt3: true })
