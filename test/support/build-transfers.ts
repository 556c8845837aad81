import { cpSync, rmSync } from 'node:fs'
import { writeTree } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { CONVENTIONS, listOf, pathsOf, SCHEMAS } from './conventions.ts'
import { fixture, nuxt, transfersApp } from './paths.ts'

export async function setup() {
  const untold = { item: listOf({}, { type: 'array' }) }
  const paths = {
    ...pathsOf({ ...CONVENTIONS, untold }),
    // These make connectors.
    '/google/{id}': { delete: {} },
    '/djangoOffsets/{id}': { delete: {} },
  }
  rmSync(transfersApp, { recursive: true, force: true })
  cpSync(fixture('transfers'), transfersApp, { recursive: true })
  writeTree(transfersApp, {
    'openapi.json': { openapi: '3.1.0', paths, components: { schemas: SCHEMAS } },
  })
  await runOrThrow(nuxt('build'), transfersApp)
}
