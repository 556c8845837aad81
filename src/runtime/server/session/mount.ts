import { useStorage } from '#openapi-host'
import { Refusal } from '../refusal.ts'
import type { Storage, StorageDriver } from '../hosts/host.ts'
import { DISK_MOUNT, MOUNT } from './mount-names.ts'

/** How long the store may take for one step, in ms. A Redis client would wait for much longer. */
const PATIENCE = 3000

/**
 * The disk is mounted on first use. Mounted at start-up, it would keep a plugin of the app's from
 * mounting its own store there.
 */
function mountSessions(storage: Storage): StorageDriver {
  const own = storage.getMount(`${MOUNT}:`)
  if (own.base) return own.driver
  const disk = storage.getMount(`${DISK_MOUNT}:`)
  if (!disk.base) throw new Error('Nothing is mounted there.')
  storage.mount(MOUNT, disk.driver)
  return disk.driver
}

/** Runs one step on the store. Any failure is a 503, so that it never passes for "no session". */
export async function withStore<Result>(
  step: (storage: Storage, driver: StorageDriver) => Promise<Result>,
  patience: number = PATIENCE,
): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined
  try {
    return await new Promise<Result>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`No answer within ${patience} ms.`)), patience)
      const storage = useStorage()
      step(storage, mountSessions(storage)).then(resolve, reject)
    })
  } catch (cause) {
    const forLog = new Error(`Nitro's storage mount "${MOUNT}" failed.`, { cause })
    throw new Refusal(503, 'The store of sessions is not available.', forLog)
  } finally {
    clearTimeout(timer)
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds))
}
