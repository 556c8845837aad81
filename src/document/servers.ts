import type { Context } from './context.ts'
import type { Node } from './node.ts'
import { isRemote } from './source.ts'

/**
 * A relative server is relative to where the document was served. In a local file it stays
 * relative, to the app.
 */
function anchor(server: string | undefined, { file }: Node): string | undefined {
  return isRemote(file) ? (URL.parse(server ?? '/', file)?.href ?? server) : server
}

/** The URLs of a document, path item or operation, with variables at their defaults. */
export function listServers(owner: Node): string[] {
  return owner.list('servers').map((server) => {
    const fill = (placeholder: string, name: string): string =>
      server.get('variables').get(name).text('default') ?? placeholder
    return server.text('url')?.replace(/\{([^}]+)\}/g, fill) ?? ''
  })
}

export function listRootServers({ root, swagger }: Pick<Context, 'root' | 'swagger'>): string[] {
  if (!swagger) return listServers(root)
  const host = root.text('host')
  const basePath = root.text('basePath') ?? ''
  if (!host) return basePath ? [basePath] : []
  const schemes = root.texts('schemes')
  return (schemes.length ? schemes : ['https']).map((scheme) => `${scheme}://${host}${basePath}`)
}

/** The first server of a document, path item or operation, ready to be called. */
export function readServer(owner: Node, root: Node): string | undefined {
  const [url] = listServers(owner)
  // A variable with no default leaves no usable address.
  return url && !url.includes('{') ? anchor(url, root) : undefined
}

export function readRootServer({
  root,
  swagger,
}: Pick<Context, 'root' | 'swagger'>): string | undefined {
  if (!swagger)
    return root.list('servers').length ? readServer(root, root) : anchor(undefined, root)
  const host = root.text('host')
  const basePath = root.text('basePath')
  const schemes = root.texts('schemes')
  if (!host) return anchor(basePath, root)
  const plain = schemes.length ? !schemes.includes('https') : root.file.startsWith('http:')
  return `${plain ? 'http' : 'https'}://${host}${basePath ?? ''}`
}
