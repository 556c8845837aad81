import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { writeTree } from '../../scripts/package.ts'
import { serve } from '../../scripts/processes.ts'

/** `npm run matrix` sets these, to run the same tests on another server runtime. */
export const runtime = process.env.MATRIX_RUNTIME ?? 'node'
export const hasNitro3 = process.env.MATRIX_NITRO === '3'

const ENTRY = '.output/server/index.mjs'

/** Cloudflare's asset store, over a folder. */
const ASSETS = `export default {
  async fetch(request, { files }) {
    const types = { js: 'text/javascript', css: 'text/css', json: 'application/json' }
    const { body, status } = await files.fetch(request)
    const type = types[new URL(request.url).pathname.split('.').pop()] ?? 'text/plain'
    return new Response(body, { status, headers: { 'content-type': type } })
  },
}`

/** What stands behind a KV binding, which speaks HTTP to it. */
const KV = `const values = new Map()
export default {
  async fetch(request) {
    const key = decodeURIComponent(new URL(request.url).pathname)
    if (request.method === 'PUT') values.set(key, await request.text())
    else if (request.method === 'DELETE') values.delete(key)
    else return new Response(values.get(key), { status: values.has(key) ? 200 : 404 })
    return new Response()
  },
}`

/** The worker takes `names` from the environment, and can reach nothing but loopback. */
function workerdConfig(dir, names) {
  const chunks = readdirSync(join(dir, '.output/server'), { recursive: true }).filter(
    (file) => file.endsWith('.mjs') && file !== 'index.mjs',
  )
  const modules = ['index.mjs', ...chunks].map(
    (file) => `(name = "${file}", esModule = embed "server/${file}")`,
  )
  const bindings = names.map((name) => `(name = "${name}", fromEnvironment = "${name}")`)
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  sockets = [(name = "http", http = (), service = "app")],
  services = [
    (name = "app", worker = (
      modules = [${modules}],
      bindings = [${['(name = "ASSETS", service = "assets")', '(name = "SESSIONS", kvNamespace = "kv")', ...bindings]}],
      compatibilityDate = "2026-12-01",
      compatibilityFlags = ["nodejs_compat"],
    )),
    (name = "assets", worker = (
      modules = [(name = "assets.mjs", esModule = ${JSON.stringify(ASSETS)})],
      bindings = [(name = "files", service = "files")],
      compatibilityDate = "2026-12-01",
    )),
    (name = "kv", worker = (
      modules = [(name = "kv.mjs", esModule = ${JSON.stringify(KV)})],
      compatibilityDate = "2026-12-01",
    )),
    (name = "files", disk = ".output/public"),
    (name = "internet", network = (allow = ["local"])),
  ],
);`
}

/** Starts an app's production build. The matrix installs runtimes in the folder above the app. */
export async function serveOutput(dir, env = {}) {
  const bun = join(dir, '../node_modules/.bin/bun')
  if (runtime === 'node') return serve([process.execPath, ENTRY], dir, env)
  if (runtime === 'bun')
    return serve([bun, '--no-install', ENTRY], dir, { ...env, DO_NOT_TRACK: '1' })
  const config = `.output/workerd-${process.pid}.capnp`
  writeTree(dir, { [config]: workerdConfig(dir, Object.keys(env)) })
  const { default: workerd } = createRequire(`${dir}/`)('workerd')
  const app = await serve(
    (port) => [workerd, 'serve', config, `--socket-addr=http=127.0.0.1:${port}`],
    dir,
    env,
  )
  // Asked to end, it would wait for every open connection.
  return { ...app, stop: app.kill }
}
