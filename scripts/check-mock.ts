import { FOR_MOCK, planMock } from '../src/generators/mock/plan.ts'
import { isJson } from '../src/runtime/core/media.ts'
import { createMockOf } from '../src/runtime/mock/index.ts'
import type { MockOperation } from '../src/runtime/mock/plan.ts'
import { loadApi } from '../src/document/load.ts'
import { Sources, toInput } from '../src/document/source.ts'
import { Judge } from './judge.ts'

export interface MockReport {
  /** The operations with a JSON success. */
  operations: number
  /** How many of those also answered from state. */
  stateful: number
  misses: string[]
  /** How many misses pass where a discriminator selects the member of its `oneOf`. */
  onlyAmbiguous: number
}

function jsonSuccess({
  responses,
  method,
}: MockOperation): { code: string; type: string } | undefined {
  const named = responses.filter(({ status }) => status.startsWith('2'))
  const successes = named.length ? named : responses.filter(({ status }) => status === 'default')
  for (const { status, content } of successes) {
    const media = content.find(({ type }) => isJson(type))
    const code = status.replace(/2XX|default/, '200')
    if (media && code !== '204' && method !== 'HEAD') return { code, type: media.type }
  }
}

async function firstFault(
  judge: Judge,
  { method, path }: MockOperation,
  replies: Response[],
): Promise<string | undefined> {
  for (const reply of replies) {
    const fault = await judge
      .faultOf(method, path, reply.clone())
      .catch((error) => `Ajv cannot use the schema: ${error.message}`)
    if (fault) return fault
  }
}

/**
 * Asks the mock, in process, for each operation's JSON success. An operation on a resource must
 * pass twice: with the reply that `Prefer` gives, and with the one from its rows.
 */
export async function checkMock(file: string, seed = 1): Promise<MockReport> {
  const plan = planMock(await loadApi(new Sources(toInput(file)), FOR_MOCK))
  const [judge, heeding] = [new Judge(file), new Judge(file, true)]
  const report: MockReport = { operations: 0, stateful: 0, onlyAmbiguous: 0, misses: [] }
  const mock = createMockOf(() => ({ ...plan, basePaths: [] }), { seed, validate: false })

  function send(
    { method, path, role }: MockOperation,
    headers: Record<string, string>,
    id = '1',
  ): Promise<Response> {
    const url = path.replace(/\{([^}]+)\}/g, (_, name) =>
      name === role?.idParam ? encodeURIComponent(id) : '1',
    )
    const hasIdInBody = role?.action === 'update' && !role.idParam
    const body = hasIdInBody ? JSON.stringify({ [role.idKey ?? 'id']: id }) : undefined
    return mock.fetch(url, {
      method,
      body,
      headers: { ...headers, 'content-type': 'application/json' },
    })
  }

  /** A 404 names ids that there are. */
  async function sendToRow(operation: MockOperation, accept: string): Promise<Response> {
    const first = await send(operation, { accept })
    if (first.status !== 404) return first
    return send(operation, { accept }, decodeURIComponent(first.headers.get('x-mock-id') ?? ''))
  }

  for (const operation of plan.operations) {
    const success = jsonSuccess(operation)
    if (!success) continue
    const { method, path, role } = operation
    const replies = [
      await send(operation, { accept: success.type, prefer: `code=${success.code}` }),
    ]
    const fromState = role && (await sendToRow(operation, success.type))
    mock.reset()
    // Its first success may be one without a body.
    if (fromState && (fromState.body || !fromState.ok)) replies.push(fromState)
    report.operations++
    report.stateful += replies.length - 1
    const fault = await firstFault(judge, operation, replies)
    if (!fault) continue
    const isAmbiguous = !(await firstFault(heeding, operation, replies))
    report.onlyAmbiguous += Number(isAmbiguous)
    report.misses.push(
      `${method} ${path}: ${fault}${isAmbiguous ? ' (valid by its discriminator)' : ''}`,
    )
  }
  return report
}
