import { join } from 'node:path'
import { afterAll } from 'vitest'
import { readTree } from './files.ts'
import { serveOutput } from './runtime.ts'

export const OUTPUT_SERVER = [process.execPath, '.output/server/index.mjs']

/** Runs an app's production build until the test file ends. */
export async function serveBuild(dir, env) {
  const app = await serveOutput(dir, env)
  afterAll(app.stop)
  return app
}

/** All the JavaScript that a build can send to a browser. */
export const clientCode = (dir) =>
  Object.entries(readTree(join(dir, '.output/public')))
    .filter(([path]) => path.endsWith('.js'))
    .map(([, text]) => text)
    .join('\n')
