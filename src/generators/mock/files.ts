import { schemasIn } from '../../runtime/core/schemas/index.ts'
import type { MockPlan } from '../../runtime/mock/plan.ts'
import type { MockSettings } from '../../runtime/mock/types.ts'
import { Code, type Files, joinLines, literal, quote, RUNTIME } from '../code.ts'
import { configKey } from '../settings.ts'

export interface MockedApi {
  name: string
  /** From `serializePlan`. */
  plan: string
  settings: MockSettings
  /** The routes that the real API answers. */
  real: string[]
  /** The exports of `server/mocks.ts` that may hold its handlers. */
  exports: string[]
}

export const EMPTY_PLAN: MockPlan = { operations: [], resources: [], schemas: [], basePaths: [] }

/** As JSON, which is read faster than code. It takes the prose out of the plan's schemas. */
export function serializePlan(plan: MockPlan): string {
  const holders = plan.operations.flatMap(({ parameters, body, responses }) => [
    ...parameters,
    ...(body?.content ?? []),
    ...responses.flatMap(({ content }) => content),
  ])
  const roots = [
    ...plan.schemas.map(([, schema]) => schema),
    ...holders.map(({ schema }) => schema),
  ]
  for (const schema of schemasIn(roots)) delete schema.description
  return `export default JSON.parse(${quote(JSON.stringify(plan))})\n`
}

/** The files of mock mode. `handlers` is the path of `server/mocks.ts`, where there is one. */
export function generateMockFiles(apis: MockedApi[], handlers?: string): Files {
  const byKey = apis.map(({ name, real }) => [configKey(name, 'BaseUrl'), { name, real }])
  const served = apis.map(({ name, ...api }) => [name, { ...api, plan: new Code(`$${name}`) }])
  return {
    ...Object.fromEntries(apis.map(({ name, plan }) => [`${name}.plan.js`, plan])),
    'app.js': joinLines(
      `import { createMockUrlOf } from '${RUNTIME}/mock/urls'\n`,
      `export const mockUrlOf = createMockUrlOf(${literal(Object.fromEntries(byKey))})`,
    ),
    'nitro.js': joinLines(
      `import { createMockUpstream } from '${RUNTIME}/mock/nitro/upstream'`,
      "import { mockUrlOf } from './app.js'\n",
      'export const mockUpstream = createMockUpstream(mockUrlOf)',
    ),
    'handler.js': joinLines(
      `import { createMockHandler } from '${RUNTIME}/mock/nitro/handler'`,
      apis.map(({ name }) => `import $${name} from './${name}.plan.js'`),
      handlers ? `import * as file from ${quote(handlers)}` : 'const file = {}',
      `\nexport default createMockHandler(${literal(Object.fromEntries(served))}, file)`,
    ),
  }
}
