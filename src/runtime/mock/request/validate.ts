import { essence } from '../../core/media.ts'
import type { MockOperation } from '../plan.ts'
import { MockRefusal, type RequestIssue } from '../refusal.ts'
import type { Match } from '../router.ts'
import type { Maker } from '../values/maker.ts'
import type { Body } from './body.ts'
import type { Params } from './params.ts'

const MISSING = 'Expected a value, but got nothing.'

function parameterIssues(maker: Maker, operation: MockOperation, params: Params): RequestIssue[] {
  return operation.parameters.flatMap(({ name, in: location, required, provided, schema }) => {
    if (location === 'cookie') return []
    if (!Object.hasOwn(params[location], name))
      return required || provided ? [{ in: location, path: name, message: MISSING }] : []
    return maker.issuesOf(schema, params[location][name], 'request').map(({ path, message }) => ({
      in: location,
      path: path ? `${name}.${path}` : name,
      message,
    }))
  })
}

function bodyIssues(maker: Maker, { body: declared }: MockOperation, body?: Body): RequestIssue[] {
  if (!declared) return []
  if (!body) return declared.required ? [{ in: 'body', path: '', message: MISSING }] : []
  if (!body.media) {
    const types = declared.content.map(({ type }) => essence(type)).join(' or ')
    throw new MockRefusal(415, `The body's Content-Type is not in the document. Use ${types}.`)
  }
  const issues = body.isData ? maker.issuesOf(body.media.schema, body.value, 'request') : []
  return issues.map((issue) => ({ ...issue, in: 'body' }))
}

/** Throws the operation's 400 or 422 for a request that breaks the document. */
export function validateRequest(maker: Maker, match: Match, params: Params, body?: Body): void {
  const { operation, shadowed } = match
  const inParameters = parameterIssues(maker, operation, params)
  // In `DELETE /pet/findByStatus`, the fault is the method and not the id.
  if (shadowed && inParameters.some((issue) => issue.in === 'path')) throw shadowed
  const issues = [...inParameters, ...bodyIssues(maker, operation, body)]
  if (!issues.length) return

  const declares = (code: string): boolean =>
    operation.responses.some(({ status }) => status === code)
  const status = declares('422') && !(declares('400') && inParameters.length) ? 422 : 400
  const lines = issues.map((issue) => `${issue.path || issue.in}: ${issue.message}`)
  throw new MockRefusal(status, `The request breaks the document. ${lines.join(' ')}`, { issues })
}
