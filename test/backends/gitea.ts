import { join } from 'node:path'
import { writeTree } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { clientOf, findProgram, serveBackend } from './start.ts'

const INSTALL = 'micromamba create -p ../gitea -c conda-forge gitea'

/** Offline, and with nothing that listens but the web server. */
const settings = (dir, port) => `
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
WORK_PATH = ${dir}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
DISABLE_WEBHOOKS = true
[cron.update_checker]
ENABLED = false
[actions]
ENABLED = false
[mirror]
ENABLED = false
`

/** A Gitea with one user, whose repository `shop` has `rows` as its issues. */
export async function startGitea(dir, { username, email, password }, rows) {
  const gitea = findProgram('gitea', 'GITEA', INSTALL)
  const env = { HOME: dir, GITEA_WORK_DIR: dir }
  const command = (...args) => [gitea, '--config', join(dir, 'app.ini'), ...args]
  const url = await serveBackend(
    (port) => {
      writeTree(dir, { 'app.ini': settings(dir, port) })
      return command('web')
    },
    dir,
    env,
  )
  const user = ['--username', username, '--password', password, '--email', email]
  await runOrThrow(
    command('admin', 'user', 'create', ...user, '--must-change-password=false'),
    dir,
    env,
  )

  const ask = clientOf(`${url}/api/v1`, `Basic ${btoa(`${username}:${password}`)}`)
  // Ids count across repositories, so this makes each `id` differ from the `number` in its path.
  await ask('/user/repos', { name: 'other' })
  await ask(`/repos/${username}/other/issues`, { title: 'Elsewhere' })
  await ask('/user/repos', { name: 'shop', private: true })
  const { id: milestone } = await ask(`/repos/${username}/shop/milestones`, { title: 'Soon' })
  for (const row of rows)
    await ask(`/repos/${username}/shop/issues`, { ...row, milestone, assignees: [username] })
  return { url, ask, document: await clientOf(url, '')('/swagger.v1.json') }
}
