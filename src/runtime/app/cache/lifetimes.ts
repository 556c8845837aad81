import { type Call, isWrite } from '../pipeline/call.ts'

const DEFAULT_GC_TIME = 5 * 60_000

/** Both in ms. */
export interface Lifetimes {
  staleTime: number
  /** Absent for a call that asked for nothing to be kept. */
  gcTime?: number
}

type Caller = Pick<Call, 'operation' | 'options'>

export function checkDuration({ operation }: Caller, name: string, value: unknown): void {
  if (value === undefined || (typeof value === 'number' && value >= 0)) return
  const shown = typeof value === 'string' ? `"${value}"` : String(value)
  throw new TypeError(`${name} of ${operation.id} is ${shown}. Use 0 or more milliseconds.`)
}

export function checkIsRead(caller: Caller, feature: string): void {
  const { id, method } = caller.operation
  if (isWrite(caller))
    throw new TypeError(`${id} is a ${method}, and ${feature} is only for reads. Name a GET.`)
}

export function checkOptions(caller: Caller): void {
  const { staleTime, gcTime, refetchInterval } = caller.options
  checkIsRead(caller, 'caching')
  checkDuration(caller, 'staleTime', staleTime)
  checkDuration(caller, 'gcTime', gcTime)
  if (typeof refetchInterval !== 'function' && refetchInterval !== false)
    checkDuration(caller, 'refetchInterval', refetchInterval)
}

export function defaultGcTime(staleTime = 0): number {
  return Math.max(DEFAULT_GC_TIME, staleTime)
}

export function lifetimesOf({ options: { staleTime = 0, gcTime } }: Caller): Lifetimes {
  return { staleTime, gcTime: gcTime ?? (staleTime ? defaultGcTime(staleTime) : undefined) }
}
