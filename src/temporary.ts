import { randomUUID } from 'node:crypto'
import { lstatSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'pathe'
import { codeOf } from './errors.ts'

const TEMPORARY = /^\.nuxt-openapi-(\d+)-[\da-f-]{36}\.tmp$/

/** Some file systems keep times no finer than this. */
const CLOCK_STEP_MS = 2000
/** No run lasts this long, so the process id in an older file's name has been reused. */
const MAX_AGE_MS = 3_600_000

/** A free path in `dir`, whose name tells a later run whether it was left behind. */
export function temporaryPath(dir: string): string {
  return join(dir, `.nuxt-openapi-${process.pid}-${randomUUID()}.tmp`)
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 tests for the process without affecting it.
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) !== 'ESRCH'
  }
}

function isLeftBehind(path: string, pid: number): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) return false
  const age = Date.now() - stats.mtimeMs
  // In a container every run has the same process id, so only the file's age tells them apart.
  if (pid === process.pid) return age > process.uptime() * 1000 + CLOCK_STEP_MS
  return age > MAX_AGE_MS || !isRunning(pid)
}

/** Removes the temporary files that a killed process has left in `dir`. */
export function removeLeftovers(dir: string): void {
  let names: string[]
  try {
    names = readdirSync(dir)
  } catch (error) {
    // Writing there reports what is wrong with the folder, if anything is.
    if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(codeOf(error)!)) return
    throw error
  }
  for (const name of names) {
    const pid = TEMPORARY.exec(name)?.[1]
    if (pid && isLeftBehind(join(dir, name), Number(pid))) rmSync(join(dir, name), { force: true })
  }
}
