import { Code, type Files, joinLines, literal, PACKAGE, quote, RUNTIME } from '../code.ts'

/** The module that reads a document for `createMock`. */
export const MOCK_LOADER = `${PACKAGE}/mock`

const TYPES = joinLines(
  `import type { CreateMockOptions, HandlersOf, Mock } from '${RUNTIME}/mock/types'`,
  "import type { Sdk } from './sdk.js'\n",
  'export type MockHandlers = HandlersOf<Sdk>\n',
  '/** The API in this process, for `createSdk({ fetch })`. */',
  'export declare function createMock(options?: CreateMockOptions<MockHandlers>): Mock\n',
  '/** Answers of your own, for `server/mocks.ts` or `createMock({ handlers })`. */',
  'export declare function defineApiMock(handlers: MockHandlers): MockHandlers',
)

/** `#openapi/mock`: on the plan that mock mode has written, or else on the document. */
export function generateMockEntry(origin: { plan: string } | { source: object }): Files {
  const lines =
    'plan' in origin
      ? [
          `import { createMockOf } from '${RUNTIME}/mock/index'`,
          `import plan from ${quote(origin.plan)}\n`,
          'export const createMock = options => createMockOf(() => plan, options)',
        ]
      : [
          `import { createMockFrom } from '${MOCK_LOADER}'\n`,
          `const source = ${literal({ ...origin.source, from: new Code('import.meta.url') })}`,
          'export const createMock = options => createMockFrom(source, options)',
        ]
  return {
    'mock.js': joinLines(lines, `export { defineApiMock } from '${RUNTIME}/mock/define'`),
    'mock.d.ts': TYPES,
  }
}
