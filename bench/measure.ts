import { readFileSync } from 'node:fs'
import { runOrThrow } from '../scripts/processes.ts'
import { ownCompileCache } from './workspace.ts'

export const ROUNDS = Number(process.env.ROUNDS ?? 5)

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(`peak=${process.resourceUsage().maxRSS}`))'

/** Seconds on the clock, and the process's peak memory in MB, worker threads included. */
export async function measure(
  [node, ...args]: string[],
  dir: string,
): Promise<{ seconds: number; megabytes: number }> {
  const start = performance.now()
  const output = await runOrThrow(
    [node!, '--import', REPORT_PEAK, ...args],
    dir,
    ownCompileCache(dir),
  )
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Math.max(...output.match(/(?<=peak=)\d+/g)!.map(Number)) / 1024,
  }
}

export function readMegabytes(pid: number, field: 'VmRSS' | 'VmHWM'): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8')
  const kilobytes = new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]
  return Number(kilobytes) / 1024
}

export class Samples {
  private readonly values = new Map<string, number[]>()

  add(row: string, column: string, value: number): void {
    this.values.set(
      `${row}\n${column}`,
      [...(this.values.get(`${row}\n${column}`) ?? []), value].sort((a, b) => a - b),
    )
  }

  median(row: string, column: string): number {
    const sorted = this.values.get(`${row}\n${column}`)!
    return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
  }

  /** Medians, each with half the distance between its extremes. */
  print(): void {
    const table: Record<string, Record<string, string>> = {}
    for (const [key, sorted] of this.values) {
      const [row, column] = key.split('\n') as [string, string]
      const digits = sorted[0]! < 100 ? 2 : 0
      const spread = (sorted.at(-1)! - sorted[0]!) / 2
      ;(table[row] ??= {})[column] =
        this.median(row, column).toFixed(digits) + (spread ? ` ±${spread.toFixed(digits)}` : '')
    }
    console.table(table)
  }
}

/** Prints a figure beside its target. A miss fails the run. */
export function judge(
  label: string,
  value: number,
  bound: 'at most' | 'at least',
  target: number,
): void {
  const met = bound === 'at most' ? value <= target : value >= target
  if (!met) process.exitCode = 1
  console.log(`${met ? 'met   ' : 'MISSED'} ${label}: ${value.toFixed(2)} (${bound} ${target})`)
}
