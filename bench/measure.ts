import { readFileSync } from 'node:fs'
import { run } from '../scripts/processes.ts'
import { ownCompileCache } from './workspace.ts'

export const ROUNDS = Number(process.env.ROUNDS ?? 5)

const REPORT_USAGE = new URL('report-usage.js', import.meta.url).href

export interface Measurement {
  /** On the clock. */
  seconds: number
  /** Of all threads, in seconds. Other work on the machine moves it far less than the clock. */
  cpu: number
  /** At the peak. */
  megabytes: number
  output: string
}

export const ANY_STATUS = -1

/** Throws unless the command ends with `status`. */
export async function measure(
  [node, ...args]: string[],
  dir: string,
  status = 0,
): Promise<Measurement> {
  const began = performance.now()
  const { code, output } = await run(
    [node!, '--import', REPORT_USAGE, ...args],
    dir,
    ownCompileCache(dir),
  )
  const seconds = (performance.now() - began) / 1000
  if (code !== status && status !== ANY_STATUS)
    throw new Error(`${args.join(' ')} ended with ${code}:\n${output}`)
  return { seconds, ...JSON.parse(output.match(/(?<=^usage=).*/gm)!.at(-1)!), output }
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
