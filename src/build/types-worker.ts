import { enableCompileCache } from 'node:module'
import { parentPort } from 'node:worker_threads'
import { generateTypes } from '../generators/types/index.ts'
import { loadHeyApi } from '../generators/types/hey-api.ts'
import type { TypesReply, TypesRequest } from './types-runner.ts'

enableCompileCache()
// It loads while the main thread reads the document.
await loadHeyApi()

parentPort!.on('message', async ({ id, api, name }: TypesRequest) => {
  parentPort!.postMessage({ id, text: await generateTypes(api, name) } satisfies TypesReply)
})
