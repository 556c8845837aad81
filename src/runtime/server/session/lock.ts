import type { StorageDriver } from '../hosts/host.ts'
import { pause, withStore } from './mount.ts'
import { MOUNT } from './mount-names.ts'

/** The part of ioredis that a lock needs. */
interface Redis {
  set: (key: string, value: string, px: 'PX', lease: number, nx: 'NX') => Promise<unknown>
  eval: (script: string, keys: 1, key: string, ...values: (string | number)[]) => Promise<unknown>
}

/** In ms. A holder keeps extending it, so this is how long a crashed one blocks the others. */
const LEASE = 3000
const RETRY_AFTER = 20

const ifHeld = (command: string): string =>
  `if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call(${command}) end`
const EXTEND = ifHeld("'pexpire', KEYS[1], ARGV[2]")
const RELEASE = ifHeld("'del', KEYS[1]")

/** The names that are locked in this process. */
const held = /* @__PURE__ */ new Set<string>()

function redisOf(driver: StorageDriver): Redis | undefined {
  return driver.name === 'redis' ? (driver.getInstance?.() as Redis) : undefined
}

/** Resolves to the function that gives the lease back. */
async function takeLease(redis: Redis, name: string): Promise<() => void> {
  const [key, owner] = [`lock.${MOUNT}:${name}`, crypto.randomUUID()]
  while (!(await withStore(() => redis.set(key, owner, 'PX', LEASE, 'NX'))))
    await pause(RETRY_AFTER)
  const run = (script: string): void =>
    void redis
      .eval(script, 1, key, owner, LEASE)
      .catch((error) => console.error(`[openapi] A lock in "${MOUNT}" was lost.`, error))
  const heartbeat = setInterval(run, LEASE / 4, EXTEND)
  return () => {
    clearInterval(heartbeat)
    run(RELEASE)
  }
}

/**
 * Runs one task of a name at a time: within this process on any store, and between processes on
 * Redis. Waiting is by timer, since workerd ends a request that only waits for another's promise.
 */
export async function withLock<Result>(name: string, task: () => Promise<Result>): Promise<Result> {
  while (held.has(name)) await pause(RETRY_AFTER)
  held.add(name)
  let release: (() => void) | undefined
  try {
    const redis = await withStore(async (_, driver) => redisOf(driver))
    release = redis && (await takeLease(redis, name))
    return await task()
  } finally {
    release?.()
    held.delete(name)
  }
}
