import { readdirSync, readFileSync } from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Nuxt } from '@nuxt/schema'
import { extname } from 'pathe'
import { describeInferences } from '../generators/catalog/inferences.ts'
import { describeOperation, summariseOperation } from '../generators/catalog/operations.ts'
import type { DocumentReport, Snapshot } from '../generators/catalog/types.ts'
import { planReplies } from '../generators/replies.ts'
import { type ApiOutput, logger } from '../nuxt/api-output.ts'
import { MAX_ENTRIES } from '../runtime/devtools/entry.ts'
import { routeOf } from '../document/model.ts'
import { Documents, locationOf } from './documents.ts'
import { type AllowedHosts, refusalOf } from './guard.ts'
import { isEntry, RequestLog } from './log.ts'

const PAGE_DIR = new URL('page/', import.meta.url)
const MAX_POST_BYTES = 32_000_000

const TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'self'; base-uri 'none'; frame-ancestors 'self'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
}

type Answer = [status: number, type: string, body: string | Buffer]

const refuse = (status: number, reason: string): Answer => [status, 'text/plain', reason]
const json = (value: unknown): Answer => [200, 'application/json', JSON.stringify(value)]

async function readJson(req: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of req) if ((size += chunk.length) <= MAX_POST_BYTES) chunks.push(chunk)
  try {
    return JSON.parse(Buffer.concat(chunks).toString())
  } catch {
    // The caller refuses it, like any other value that is no list of entries.
    return undefined
  }
}

/** Answers the DevTools page, and the app that reports to it. It never calls an API itself. */
export class DevtoolsServer {
  private readonly log = new RequestLog()
  private readonly documents: Documents
  private readonly nuxt: Nuxt

  constructor(nuxt: Nuxt, outputs: ApiOutput[]) {
    this.nuxt = nuxt
    this.documents = new Documents(outputs)
  }

  private get allowedHosts(): AllowedHosts {
    const { vite, devServer } = this.nuxt.options
    const listed = vite.server?.allowedHosts ?? []
    return listed === true || [...listed, ...(devServer.host ? [devServer.host] : [])]
  }

  /** `root` is the part of the URL that leads here. */
  async answer(req: IncomingMessage, res: ServerResponse, root: string): Promise<void> {
    const [status, type, body] = await this.route(req, root).catch((error) => {
      if (!req.errored) logger.error(error)
      return refuse(500, 'The dev server failed. Its terminal has the error.')
    })
    // Nuxt's dev server allows every local origin.
    res.removeHeader('access-control-allow-origin')
    res.writeHead(status, { ...HEADERS, 'content-type': type }).end(body)
  }

  private async route(req: IncomingMessage, root: string): Promise<Answer> {
    const { pathname, searchParams } = new URL(req.url!.slice(root.length), 'http://localhost')
    const refusal = refusalOf(req.headers, this.allowedHosts, pathname === '/')
    if (refusal) return refuse(403, refusal)

    const request = `${req.method} ${pathname}`
    if (request.startsWith('GET /assets/')) return this.asset(pathname.slice('/assets/'.length))
    switch (request) {
      case 'GET /':
        return this.page(root)
      case 'GET /api/requests':
        return json(this.snapshot(searchParams.get('known')))
      case 'POST /api/requests':
        return this.record(await readJson(req), req.headers.cookie)
      case 'POST /api/abandoned':
        return this.abandon(await readJson(req))
      case 'DELETE /api/requests':
        return json(this.log.clear() ?? null)
      case 'GET /api/request':
        return json(this.log.get(searchParams.get('id') ?? '') ?? null)
      case 'GET /api/operations':
        return json(await this.operations())
      case 'GET /api/operation':
      case 'GET /api/replies':
        return this.operation(searchParams, pathname === '/api/replies')
      case 'GET /api/documents':
        return json(await Promise.all(this.documents.outputs.map((each) => this.report(each))))
      default:
        return refuse(404, 'There is nothing here.')
    }
  }

  private page(root: string): Answer {
    const html = readFileSync(new URL('index.html', PAGE_DIR), 'utf8')
    return [200, 'text/html; charset=utf-8', html.replaceAll('./assets/', `${root}/assets/`)]
  }

  private asset(name: string): Answer {
    const dir = new URL('assets/', PAGE_DIR)
    if (!readdirSync(dir).includes(name)) return refuse(404, 'There is no such file.')
    return [200, TYPES[extname(name)] ?? 'text/plain', readFileSync(new URL(name, dir))]
  }

  private snapshot(known: string | null): Snapshot {
    const { revision } = this.log
    return {
      revision,
      entries: known === revision ? undefined : this.log.list(),
      documents: this.documents.revision,
      failures: this.documents.outputs.flatMap(({ failure }) => failure ?? []),
      appPath: this.nuxt.options.app.baseURL,
    }
  }

  private record(entries: unknown, cookie = ''): Answer {
    if (!Array.isArray(entries) || !entries.every(isEntry))
      return refuse(400, 'The body must be a JSON list of log entries.')
    // A script cannot see an HttpOnly cookie, but the browser sends it here as it does to the API.
    const cookies = cookie.match(/(?<=^|; )[^=;]+/g) ?? []
    for (const entry of entries)
      this.log.put(entry.cookies?.length === 0 ? { ...entry, cookies } : entry)
    return json(null)
  }

  private abandon(ids: unknown): Answer {
    if (!Array.isArray(ids)) return refuse(400, 'The body must be a JSON list of ids.')
    for (const id of ids.slice(-MAX_ENTRIES)) this.log.abandon(String(id))
    return json(null)
  }

  private async operations(): Promise<unknown[]> {
    const lists = this.documents.outputs.map(async (output) => {
      const { operations } = await this.documents.modelOf(output)
      return operations.map((each) => summariseOperation(each, output.config.settings))
    })
    return (await Promise.all(lists)).flat()
  }

  private async operation(query: URLSearchParams, isForCheck: boolean): Promise<Answer> {
    const found = await this.documents.find(query.get('api'), query.get('route'))
    if (!found) return refuse(404, 'The document is broken, or no longer has this operation.')
    const { output, api, operation } = found
    if (isForCheck) return json(planReplies(api, operation))
    const mock = operation.path.includes('{') ? await this.documents.mockOf(output) : undefined
    const withRowId = mock?.withRowId.bind(mock, routeOf(operation))
    return json(describeOperation(api, operation, output.config.settings, withRowId))
  }

  private async report(output: ApiOutput): Promise<DocumentReport> {
    const { settings, validate, mock } = output.config
    const api = await this.documents.modelOf(output)
    return {
      api: settings.name,
      location: locationOf(output, this.nuxt.options.rootDir),
      operationCount: api.operations.length,
      schemaCount: api.schemas.size,
      validate,
      isMocked: !!mock,
      failure: output.failure,
      warnings: output.generation?.warnings ?? [],
      ...describeInferences(api, settings),
    }
  }
}
