export const MOCK_ROUTE = '/_openapi/mock'

/** By the runtime config key of each mocked API's base URL. `real` are the routes left out. */
export type MockedApis = Record<string, { name: string; real: string[] }>

/** The mock's base URL for an operation, written as `GET /pets`, unless the real API answers it. */
export type MockUrlOf = (baseKey: string, route: string) => string | undefined

export function createMockUrlOf(apis: MockedApis): MockUrlOf {
  return (baseKey, route) => {
    const api = apis[baseKey]
    return api && !api.real.includes(route) ? `${MOCK_ROUTE}/${api.name}` : undefined
  }
}
