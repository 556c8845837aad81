/** Ordinary requests are shorter than this, and never cause a collection. */
const FIRST_BYTES = 8 * 1024 * 1024
const EVERY_BYTES = 2 * 1024 * 1024

type Collect = (options: { type: 'minor' }) => void

let collect: Collect | null | undefined

function findCollector(): Collect | null {
  if (!globalThis.navigator?.userAgent.startsWith('Node.js/')) return null
  if (globalThis.gc) return globalThis.gc
  const [v8, vm] = [process.getBuiltinModule('v8'), process.getBuiltinModule('vm')]
  // The flag only affects contexts that are made while it is on.
  v8.setFlagsFromString('--expose-gc')
  const found = vm.runInNewContext('globalThis.gc')
  v8.setFlagsFromString('--no-expose-gc')
  return found ?? null
}

/**
 * Node lets about 100 MB of spent chunks pile up before it frees any. Returns the function to tell of each
 * chunk of one transfer, which on Node runs a young-generation collection now and then.
 */
export function createSweeper(): (bytes: number) => void {
  let allowance = FIRST_BYTES
  return (bytes) => {
    if ((allowance -= bytes) > 0) return
    allowance = EVERY_BYTES
    if (collect === undefined) collect = findCollector()
    collect?.({ type: 'minor' })
  }
}
