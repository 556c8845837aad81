import type { ConnectorsOptions } from '../../options.ts'
import type { MockOperation, MockPlan, Role } from '../../runtime/mock/plan.ts'
import type { Api, Operation, Schema } from '../../document/model.ts'
import { methodsOf } from '../sdk.ts'
import { barePath, compareSpecificity } from '../server/plan.ts'
import { planResources } from './resources.ts'

/** What `loadApi` must read for a plan. */
export const FOR_MOCK = { forMock: true, headerSchemas: true }

function describe(operation: Operation, names: string[], role?: Role): MockOperation {
  const { id, method, path, parameters, body } = operation
  const responses = operation.responses.map(({ status, content, headerSchemas = [] }) => ({
    status,
    content,
    headers: [...headerSchemas].map(([name, { schema }]): [string, Schema] => [name, schema]),
  }))
  return { id, names, method, path, parameters, body, responses, role }
}

/** The longest comes first, since it may start with another. */
function basePathsOf({ server, servers, operations }: Api): string[] {
  const urls = new Set([server, ...servers, ...operations.map((operation) => operation.server)])
  const paths = [...urls].map(
    (url) => URL.parse(url ?? '', 'http://localhost')?.pathname.replace(/\/$/, '') ?? '',
  )
  return [...new Set(paths)].filter(Boolean).sort((a, b) => b.length - a.length)
}

export function planMock(api: Api, connectors?: ConnectorsOptions): MockPlan {
  const { resources, roles } = planResources(api, connectors)
  const methods = Map.groupBy(methodsOf(api), ([, operation]) => operation)
  const operations = api.operations
    .map((each) =>
      describe(
        each,
        methods.get(each)!.map(([name]) => name),
        roles.get(each),
      ),
    )
    .sort(
      (a, b) => depthOf(a) - depthOf(b) || compareSpecificity(barePath(a.path), barePath(b.path)),
    )
  return {
    operations,
    resources,
    schemas: [...api.schemas],
    basePaths: basePathsOf(api),
    dialect: { int64: api.int64, booleans: api.booleans },
  }
}

function depthOf({ path }: MockOperation): number {
  return barePath(path).split('/').length
}
