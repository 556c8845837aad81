import { expect, it } from 'vitest'
import { generateCode } from '../../src/generators/index.ts'
import { isForwarded } from '../../src/runtime/core/forwarding.ts'
import { buildUpstreamRequest } from '../../src/runtime/server/upstream-request.ts'
import { documentOf, importGenerated, load } from '../support/documents.ts'

const get = { parameters: [{ name: 'X-Shop', in: 'header' }], security: [{ key: [] }] }
const document = documentOf({ '/a': { get } })
document.components.securitySchemes = { key: { type: 'apiKey', in: 'header', name: 'X-Key' } }

it.each([false, true])(
  'says what the proxy forwards, forwardCookies: %s',
  async (forwardCookies) => {
    const settings = { routes: '/api', forwardHeaders: ['X-Trace', 'Host'], forwardCookies }
    const { $GetA } = await importGenerated(document, 'operations.js', [], settings)
    const allowed = ['Accept', 'Authorization', 'Range', 'X-Key', 'X-Shop', 'X-Trace']
    const names = [...allowed, 'Cookie', 'Host', 'X-Other']
    const predicted = names.filter((name) => isForwarded($GetA, name))
    expect(predicted).toEqual(forwardCookies ? [...allowed, 'Cookie'] : allowed)

    const api = await load(document)
    const { routes } = await generateCode(api, { name: 'default', generators: [], ...settings })
    const { headers } = buildUpstreamRequest(
      { search: '', headers: new Headers(names.map((name) => [name, 'value'])) },
      { operation: routes[0].operation, path: '/a' },
      $GetA.api,
      { baseURL: '/base' },
      [],
    )
    expect(names.filter((name) => name.toLowerCase() in headers)).toEqual(predicted)
  },
)
