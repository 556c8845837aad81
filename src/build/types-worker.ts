import { enableCompileCache } from 'node:module'
import { constants, getPriority, setPriority } from 'node:os'
import { parentPort, workerData as background } from 'node:worker_threads'
import { generateTypes } from '../generators/types/index.ts'
import { loadHeyApi } from '../generators/types/hey-api.ts'
import type { TypesReply, TypesRequest } from './types-runner.ts'

// Only on Linux does a thread have a priority of its own. Raising one needs privileges, so it is
// only lowered.
if (background && process.platform === 'linux')
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))
enableCompileCache()
// It loads while the main thread reads the document.
await loadHeyApi()

parentPort!.on('message', async ({ id, api, name }: TypesRequest) => {
  parentPort!.postMessage({ id, text: await generateTypes(api, name) } satisfies TypesReply)
})
