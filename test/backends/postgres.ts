import { chownSync, globSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { runOrThrow } from '../../scripts/processes.ts'
import { scratch } from '../support/files.ts'
import { findProgram, startUntil } from './start.ts'

/** PostgreSQL refuses to run as root. */
const AS_USER =
  process.getuid?.() === 0 ? ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] : []

/** An empty server that listens only on a socket. Resolves to the socket's folder. */
export async function startPostgres() {
  const debian = globSync('/usr/lib/postgresql/*/bin')
  const postgres = findProgram('postgres', 'POSTGRES', 'apt-get install postgresql', debian)
  const dir = scratch({}, tmpdir())
  if (AS_USER.length) chownSync(dir, 65534, 65534)
  const initdb = join(dirname(postgres), 'initdb')
  await runOrThrow(
    [...AS_USER, initdb, '-D', 'data', '-U', 'postgres', '-E', 'UTF8', '--locale=C', '--no-sync'],
    dir,
  )
  const command = [...AS_USER, postgres, '-D', 'data', '-F', '-h', '', '-k', dir]
  await startUntil(/ready to accept connections/, command, dir)
  return dir
}
