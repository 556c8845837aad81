import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { type AddressInfo, connect, createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { stripVTControlCharacters } from 'node:util'

type Env = Record<string, string | undefined>

export interface Running {
  pid: number
  output: () => string
  exited: Promise<number>
  stop: () => Promise<unknown>
  kill: () => Promise<unknown>
}

/** Nuxt behaves differently under a test runner, and npm passes its own project's settings down. */
function userEnv(extra: Env): Env {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(?:VITEST.*|TEST|NODE_ENV|NODE_PATH|MODE|DEV|PROD|SSR|BASE_URL|npm_(?:package|lifecycle|config_local|config_allow).*)$/.test(
        name,
      ),
  )
  return { ...Object.fromEntries(inherited), NUXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1', ...extra }
}

/** Starts a command as it would run in a user's shell. */
export function start([command, ...args]: string[], cwd: string, env: Env = {}): Running {
  const child = spawn(command!, args, { cwd, env: userEnv(env), stdio: ['ignore', 'pipe', 'pipe'] })
  let output = ''
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (output += text))
  const exited = once(child, 'close').then(([code]) => code ?? 1)
  return {
    pid: child.pid!,
    exited,
    output: () => stripVTControlCharacters(output),
    stop: () => (child.kill(), exited),
    kill: () => (child.kill('SIGKILL'), exited),
  }
}

export async function run(
  command: string[],
  cwd: string,
  env?: Env,
): Promise<{ code: number; output: string }> {
  const { exited, output } = start(command, cwd, env)
  return { code: await exited, output: output() }
}

/** Like `run`, for a command that has to succeed. */
export async function runOrThrow(command: string[], cwd: string, env?: Env): Promise<string> {
  const { code, output } = await run(command, cwd, env)
  if (code) throw new Error(`${command.join(' ')} failed in ${cwd}:\n${output}`)
  return output
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** Starts a server on a free loopback port, which it is given as `PORT`, and waits until it listens. */
export async function serve(
  commandOf: string[] | ((port: number) => string[]),
  cwd: string,
  env: Env = {},
): Promise<Running & { url: string }> {
  const port = await freePort()
  const command = typeof commandOf === 'function' ? commandOf(port) : commandOf
  const running = start(command, cwd, { ...env, HOST: '127.0.0.1', PORT: String(port) })
  let ended = false
  running.exited.then(() => (ended = true))
  while (!ended) {
    const socket = connect(port, '127.0.0.1')
    const listening = await once(socket, 'connect').then(
      () => true,
      () => false,
    )
    socket.destroy()
    if (listening) return { ...running, url: `http://127.0.0.1:${port}` }
    await sleep(30)
  }
  throw new Error(`${command.join(' ')} ended before it listened:\n${running.output()}`)
}
