import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'

const TYPES = { '.js': 'text/javascript', '.json': 'application/json', '.css': 'text/css' }

/** Serves what `nuxt generate` wrote, as a static host does. */
export async function hostSite(dir) {
  const host = createServer((req, res) => {
    const { pathname } = new URL(req.url, 'http://host')
    const type = TYPES[extname(pathname)]
    readFile(join(dir, '.output/public', pathname, type ? '' : 'index.html')).then(
      (body) => res.setHeader('content-type', type ?? 'text/html').end(body),
      () => res.writeHead(404).end(),
    )
  })
  await once(host.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${host.address().port}`,
    stop: () => host.close().closeAllConnections(),
  }
}
