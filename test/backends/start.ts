import { once } from 'node:events'
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs'
import { get as getPlain } from 'node:http'
import { get as getSecure } from 'node:https'
import { connect } from 'node:net'
import { delimiter, join } from 'node:path'
import { pipeline } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { createServer } from 'node:tls'
import { afterAll } from 'vitest'
import { run, runOrThrow, serve, start } from '../../scripts/processes.ts'
import { root } from '../support/paths.ts'

const here = import.meta.dirname
const SYSTEM_PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3'
const DEBIAN_PACKAGES =
  'python3-fastapi python3-multipart python3-uvicorn python3-django-cors-headers ' +
  'python3-djangorestframework-spectacular python3-djangorestframework-simplejwt'

/** What was started, also where a later step fails before any hook can run. */
const running = []
export const stopAll = () => Promise.all(running.map((each) => each.stop()))
afterAll(stopAll)

/** Writes `key.pem` and `cert.pem`, for 127.0.0.1. */
export async function makeCertificate(dir) {
  const command =
    'openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem ' +
    '-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1'
  await runOrThrow(command.split(' '), dir)
  return { key: readFileSync(join(dir, 'key.pem')), cert: readFileSync(join(dir, 'cert.pem')) }
}

/** HTTPS in front of an app that starts later, so that backends can be told its origin first. */
export async function startFront(certificate) {
  const front = { url: '', target: '' }
  const server = createServer(certificate, (socket) => {
    const app = connect(Number(new URL(front.target).port), '127.0.0.1')
    // A browser drops idle connections, which is no failure.
    pipeline(socket, app, socket, () => {})
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  running.push({ stop: () => server.close() })
  front.url = `https://127.0.0.1:${server.address().port}`
  return front
}

/** Starts a program, and resolves to the match once it has printed `sign`. */
export async function startUntil(sign, command, cwd, env) {
  const backend = start(command, cwd, env)
  running.push(backend)
  let hasEnded = false
  backend.exited.then(() => (hasEnded = true))
  while (!hasEnded) {
    const match = sign.exec(backend.output())
    if (match) return match
    await sleep(50)
  }
  throw new Error(`${cwd} ended before it listened:\n${backend.output()}`)
}

const listening = async (...args) => (await startUntil(/Listening at (\S+)\/\n/, ...args))[1]

/** For a program that must be told its port. Resolves to its address. */
export async function serveBackend(...args) {
  running.push(await serve(...args))
  return running.at(-1).url
}

/** The program that `variable` names, or else the one on the PATH or in one of `folders`. */
export function findProgram(name, variable, install, folders = []) {
  const given = process.env[variable]
  const usual = [...process.env.PATH.split(delimiter), ...folders].map((dir) => join(dir, name))
  const found = (given ? [given] : usual).find(existsSync)
  if (found) return realpathSync(found)
  throw new Error(
    `${given ?? name} was not found. Run "${install}", and put ${name} on the PATH or set ${variable} to it.`,
  )
}

/** A backend's packages are installed apart from ours, and kept for the next run. */
export async function installBackend(name) {
  const dir = join(root, `.tmp/backends-${name}`)
  cpSync(join(here, name), dir, { recursive: true })
  await runOrThrow(['npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund'], dir)
  return dir
}

/** Calls a backend itself, past the app: a GET, or with a body a POST. */
export function clientOf(baseURL, authorization) {
  return async (path, body) => {
    const response = await fetch(baseURL + path, {
      method: body ? 'POST' : 'GET',
      headers: { authorization, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })
    if (response.ok) return response.json()
    throw new Error(`${path} answered ${response.status}: ${await response.text()}`)
  }
}

/** A Python that has the modules, which are written as in an import. */
export async function pythonFor(name, modules) {
  const variable = `${name.toUpperCase()}_PYTHON`
  const python = process.env[variable] ?? SYSTEM_PYTHON
  if ((await run([python, '-c', `import ${modules}`], root)).code) {
    throw new Error(
      `${python} lacks one of ${modules}. Set ${variable} to a Python that has them, ` +
        `or on Debian run: apt-get install ${DEBIAN_PACKAGES}`,
    )
  }
  return python
}

async function startPython(name, modules, env) {
  const python = await pythonFor(name, modules)
  return listening([python, '-B', 'main.py'], join(here, name), { ...env, PYTHONPATH: here })
}

async function startNest(env) {
  const dir = await installBackend('nest')
  await runOrThrow([process.execPath, join(root, 'node_modules/typescript/bin/tsc')], dir)
  return listening([process.execPath, 'main.js'], dir, env)
}

function startDjango(signIn, env, modules = []) {
  const all = ['corsheaders', 'drf_spectacular', 'uvicorn', ...modules].join(', ')
  return startPython('django', all, { ...env, SIGN_IN: signIn })
}

const STARTERS = {
  fastapi: (env) => startPython('fastapi', 'fastapi, multipart, uvicorn', env),
  django: (env) => startDjango('session', env),
  authtoken: (env) => startDjango('token', env),
  simplejwt: (env) => startDjango('jwt', env, ['rest_framework_simplejwt']),
  nest: startNest,
}

/** The address of each backend, by its name. */
export async function startBackends(names, env) {
  const urls = {}
  for (const name of names) urls[name] = await STARTERS[name](env)
  return urls
}

export async function documentAt(url, ca) {
  const get = url.startsWith('https:') ? getSecure : getPlain
  const [response] = await once(get(`${url}/openapi.json`, { ca }), 'response')
  return text(response)
}
