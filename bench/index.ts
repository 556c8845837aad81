import { bytes } from './bytes.ts'
import { editing } from './editing.ts'
import { int64 } from './int64.ts'
import { mock } from './mock.ts'
import { overlay } from './overlay.ts'
import { dev, sdk } from './petstore.ts'
import { scaling } from './scaling.ts'
import { rows } from './rows.ts'
import { screens } from './screens.ts'
import { proxy, rendering } from './servers.ts'
import { sessions } from './sessions.ts'
import { tooling } from './tooling.ts'
import { install, workspace } from './workspace.ts'

const PARTS: Record<string, () => Promise<void>> = {
  tooling,
  overlay,
  editing,
  scaling,
  bytes,
  dev,
  sdk,
  int64,
  rendering,
  rows,
  proxy,
  sessions,
  mock,
  screens,
}
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)

if (wanted.some((name) => !PARTS[name])) {
  console.error(`Name any of these parts, or none for all: ${Object.keys(PARTS).join(', ')}.`)
  process.exit(2)
}

console.log(`Installing into ${workspace}`)
await install()
for (const name of wanted) {
  console.log(`\n${name}`)
  await PARTS[name]!()
}
