import { setTimeout as sleep } from 'node:timers/promises'
import { freePort, type Running, runOrThrow, start } from '../scripts/processes.ts'
import { judge, readMegabytes, ROUNDS, Samples } from './measure.ts'
import { bin, GITHUB, workspace } from './workspace.ts'

const COMMANDS: Record<string, (port: string) => string[]> = {
  ours: (port) => bin('nuxt-openapi-composables/dist/cli/index.js', 'mock', GITHUB, '--port', port),
  // In one process, and with no log, as ours is.
  Prism: (port) =>
    bin(
      '@stoplight/prism-cli/dist/index.js',
      'mock',
      GITHUB,
      '-p',
      port,
      '-m',
      'false',
      '-v',
      'silent',
    ),
}

/** A reply that needs no state, and a page of a resource's rows. */
const PATHS = {
  'repositories a second': '/repos/octocat/hello',
  'label lists a second': '/repos/octocat/hello/labels?per_page=2',
}
const FIRST_REPLY = 'first reply (s)'

async function untilFirstReply(server: Running, url: string): Promise<void> {
  let hasEnded = false
  server.exited.then(() => (hasEnded = true))
  while (!hasEnded) {
    // It is refused until the server listens.
    const response = await fetch(url).catch(() => undefined)
    if (response?.ok) return void (await response.text())
    if (response) throw new Error(`${url} answered ${response.status}.`)
    await sleep(20)
  }
  throw new Error(`The server ended before it answered:\n${server.output()}`)
}

async function rateOf(url: string, seconds: number): Promise<number> {
  const command = bin('autocannon/autocannon.js', '--json', '-c', '10', '-d', `${seconds}`, url)
  const { requests, non2xx, errors } = JSON.parse(await runOrThrow(command, '.'))
  if (non2xx || errors) throw new Error(`${url} failed under load.`)
  return requests.average
}

async function measureServer(name: string, samples: Samples): Promise<void> {
  const port = String(await freePort())
  const origin = `http://127.0.0.1:${port}`
  const began = performance.now()
  const server = start(COMMANDS[name]!(port), workspace)
  try {
    await untilFirstReply(server, origin + Object.values(PATHS)[0])
    samples.add(name, FIRST_REPLY, (performance.now() - began) / 1000)
    for (const [label, path] of Object.entries(PATHS)) {
      // The first run only warms up.
      await rateOf(origin + path, 2)
      samples.add(name, label, await rateOf(origin + path, 3))
    }
    samples.add(name, 'peak MB', readMegabytes(server.pid, 'VmHWM'))
  } finally {
    await server.stop()
  }
}

export async function mock(): Promise<void> {
  const samples = new Samples()
  for (let round = 0; round < ROUNDS; round++)
    for (const name of Object.keys(COMMANDS)) await measureServer(name, samples)
  samples.print()
  const ratio = (column: string): number =>
    samples.median('ours', column) / samples.median('Prism', column)
  judge('time to the first reply, over Prism', ratio(FIRST_REPLY), 'at most', 0.33)
  for (const label of Object.keys(PATHS)) judge(`${label}, over Prism`, ratio(label), 'at least', 5)
}
