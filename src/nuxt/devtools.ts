import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { addDevServerHandler, addPlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'
import type { DevtoolsServer } from '../devtools/server.ts'
import { CHANNEL_VARIABLE } from '../runtime/devtools/entry.ts'
import type { ApiOutput } from './api-output.ts'
import { hasNitro3 } from './nitro.ts'

const ROUTE = '/_openapi'

/** The paths below that route that belong to DevTools. The mock and sessions have the rest. */
const OWN_PATH = /^(?:\/?(?:\?|$)|\/(?:api|assets)\/)/

type Answer = (req: IncomingMessage, res: ServerResponse, root: string) => Promise<void>

/** Neither version of DevTools is a dependency, so their hooks have no types here. */
interface DevtoolsHooks {
  hook: ((name: 'devtools:customTabs', run: (tabs: object[]) => void) => void) &
    ((name: 'devtools:ready', run: (context?: DevtoolsContext) => void) => void)
}

interface DevtoolsContext {
  docks?: { register: (entry: object) => void }
}

export function devtoolsPathOf(nuxt: Nuxt): string {
  return join('/', nuxt.options.app.baseURL, ROUTE)
}

/** DevTools 3 takes a tab, and DevTools 4 a dock. */
function addTab(nuxt: Nuxt): void {
  const hooks = nuxt as unknown as DevtoolsHooks
  const url = devtoolsPathOf(nuxt)
  const tab = { title: 'OpenAPI', icon: `${url}/assets/icon.svg` }
  let isDocked = false
  hooks.hook('devtools:ready', (context) => {
    context?.docks?.register({ ...tab, id: 'openapi', type: 'iframe', url, groupId: 'nuxt' })
    isDocked = !!context?.docks
  })
  hooks.hook('devtools:customTabs', (tabs) => {
    if (isDocked) return
    // In the default category it would start out hidden in the sidebar's overflow.
    tabs.push({ ...tab, name: 'openapi', category: 'app', view: { type: 'iframe', src: url } })
  })
}

/**
 * Server rendering runs in a worker, which may be unable to reach the dev server's own address:
 * that can be a socket, or have a certificate that nobody trusts. So it gets one on loopback.
 */
async function openChannel(nuxt: Nuxt, answer: Answer): Promise<void> {
  const root = `/${randomUUID()}`
  const channel = createServer((req, res) =>
    req.url!.startsWith(`${root}/api/`) ? answer(req, res, root) : res.writeHead(404).end(),
  )
  await once(channel.listen(0, '127.0.0.1').unref(), 'listening')
  const { port } = channel.address() as AddressInfo
  process.env[CHANNEL_VARIABLE] = `http://127.0.0.1:${port}${root}`
  nuxt.hook('close', () => channel.close().closeAllConnections())
}

/** In dev, serves the page and what it shows. None of that is loaded before it is asked for. */
export async function addDevtools(
  nuxt: Nuxt,
  outputs: ApiOutput[],
  runtimeDir: string,
): Promise<void> {
  if (!nuxt.options.dev || nuxt.options._prepare) return
  let server: Promise<DevtoolsServer> | undefined
  const answer: Answer = async (...request) => {
    server ??= import('../devtools/server.ts').then(
      ({ DevtoolsServer }) => new DevtoolsServer(nuxt, outputs),
    )
    return (await server).answer(...request)
  }

  const isNitro3 = hasNitro3(nuxt)
  const roots = [devtoolsPathOf(nuxt), ROUTE]
  async function handler(event: { node: { req: IncomingMessage; res: ServerResponse } }) {
    const { req, res } = event.node
    const url = req.url ?? ''
    const root = roots.find((each) => url.startsWith(each) && OWN_PATH.test(url.slice(each.length)))
    if (!root) return undefined
    await answer(req, res, root)
    // h3 2 does not see that Node's response has ended, and would go on to the next handler.
    return isNitro3 ? new Response() : undefined
  }
  const middleware = isNitro3
    ? { route: '/**', middleware: true, handler: { nitro3: handler } }
    : { handler: (await import('h3')).defineEventHandler(handler) }
  addDevServerHandler(middleware as never)
  addPlugin({ src: join(runtimeDir, 'app/plugins/devtools'), mode: 'client' })
  addTab(nuxt)
  await openChannel(nuxt, answer)
}
