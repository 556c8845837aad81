import { buildCopy } from './build-copy.ts'
import { CONVENTIONS, listOf, pathsOf, SCHEMAS } from './conventions.ts'
import { transfersApp } from './paths.ts'

export async function setup() {
  const untold = { item: listOf({}, { type: 'array' }) }
  const paths = {
    ...pathsOf({ ...CONVENTIONS, untold }),
    // These make connectors.
    '/google/{id}': { delete: {} },
    '/djangoOffsets/{id}': { delete: {} },
  }
  await buildCopy('transfers', transfersApp, {
    'openapi.json': { openapi: '3.1.0', paths, components: { schemas: SCHEMAS } },
  })
}
