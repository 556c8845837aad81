import { FOR_MOCK, planMock } from '../../src/generators/mock/plan.ts'
import { createMockOf } from '../../src/runtime/mock/index.ts'
import {
  documentOf,
  integer,
  json,
  list,
  load,
  object,
  ref,
  returning,
  string,
} from './documents.ts'

export const query = (name, schema = integer) => ({ name, in: 'query', schema })
export const inPath = (name, schema = integer) => ({ name, in: 'path', required: true, schema })

const problem = json(ref('Problem'))
const petBody = { required: true, ...json(ref('Pet')) }

export const SHOP = documentOf(
  {
    '/pets': {
      get: {
        operationId: 'listPets',
        parameters: [query('status', ref('Status')), query('page'), query('per_page')],
        ...returning(object({ items: list(ref('Pet')), total: integer }, ['items', 'total'])),
      },
      post: {
        operationId: 'addPet',
        requestBody: petBody,
        responses: { 201: json(ref('Pet')), 422: problem },
      },
    },
    '/pets/{petId}': {
      parameters: [inPath('petId')],
      get: {
        operationId: 'getPet',
        responses: {
          200: json(ref('Pet')),
          404: {
            content: {
              'application/json': {
                schema: ref('Problem'),
                examples: { sold: { value: { message: 'Sold.' } } },
              },
            },
          },
        },
      },
      put: { operationId: 'replacePet', requestBody: petBody, ...returning(ref('Pet')) },
      patch: { requestBody: json(object({ status: ref('Status') })), ...returning(ref('Pet')) },
      delete: { operationId: 'deletePet', responses: { 204: {} } },
    },
    '/status': { get: { operationId: 'getStatus', ...returning(object({ from: string })) } },
  },
  {
    Status: { enum: ['available', 'sold'] },
    Pet: object(
      {
        id: { ...integer, readOnly: true },
        name: { ...string, minLength: 2 },
        status: ref('Status'),
        about: string,
        secret: { ...string, writeOnly: true },
      },
      ['id', 'name'],
    ),
    Problem: object(
      { message: string, errors: { type: 'object', additionalProperties: list(string) } },
      ['message'],
    ),
  },
  { servers: [{ url: '/v1' }] },
)

/** A document's mock, in process. `call` sends JSON, and reads JSON where it gets that. */
export async function mockOf(document, options, loading) {
  const mock = createMockOf(
    async () => planMock(await load(document, { ...FOR_MOCK, ...loading })),
    options,
  )
  async function call(line, body, headers = {}) {
    const [method, url] = line.split(' ')
    const init = { method, headers: { 'content-type': 'application/json', ...headers } }
    const response = await mock.fetch(url, { ...init, body: body && JSON.stringify(body) })
    const isJson = response.headers.get('content-type')?.endsWith('json')
    return {
      status: response.status,
      headers: response.headers,
      data: await response[isJson ? 'json' : 'text'](),
    }
  }
  return { ...mock, call }
}
