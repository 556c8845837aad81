import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { writeTree } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { startPostgres } from './postgres.ts'
import { clientOf, installBackend, serveBackend } from './start.ts'

const ARTICLES = {
  collection: 'articles',
  schema: {},
  meta: {},
  fields: [
    { field: 'id', type: 'integer', schema: { is_primary_key: true, has_auto_increment: true } },
    { field: 'title', type: 'string', schema: { is_nullable: false }, meta: { required: true } },
    { field: 'body', type: 'text', schema: {} },
    { field: 'status', type: 'string', schema: { default_value: 'published' } },
  ],
}

/** A Directus with one administrator, and `rows` in the collection `articles`. */
export async function startDirectus(dir, { email, password }, rows) {
  // The command of the package `directus` would first ask the registry for a newer version.
  const cli = join(await installBackend('directus'), 'node_modules/@directus/api/dist/cli/run.js')
  const token = randomUUID()
  const env = {
    DB_CLIENT: 'pg',
    DB_HOST: await startPostgres(),
    DB_PORT: '5432',
    DB_DATABASE: 'postgres',
    DB_USER: 'postgres',
    DB_PASSWORD: 'unused',
    SECRET: randomUUID(),
    ADMIN_EMAIL: email,
    ADMIN_PASSWORD: password,
    ADMIN_TOKEN: token,
    // Short, so that sessions are renewed while the tests run.
    ACCESS_TOKEN_TTL: '5s',
    TELEMETRY: 'false',
    SERVE_APP: 'false',
    // It would answer 503 while a build keeps the machine busy.
    PRESSURE_LIMITER_ENABLED: 'false',
  }
  writeTree(dir, { 'package.json': {}, 'uploads/.keep': '', 'extensions/.keep': '' })
  await runOrThrow([process.execPath, cli, 'bootstrap'], dir, env)
  const url = await serveBackend([process.execPath, cli, 'start'], dir, env)

  const ask = clientOf(url, `Bearer ${token}`)
  await ask('/collections', ARTICLES)
  await ask('/items/articles', rows)
  return { url, ask, document: await ask('/server/specs/oas') }
}
