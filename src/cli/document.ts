import { loadApi } from '../spec/load.ts'
import type { Api } from '../spec/model.ts'
import { display, type Input, Sources } from '../spec/source.ts'

/** Shows what is going on while a terminal waits, and leaves no trace. A pipe gets nothing. */
export async function withProgress<Result>(
  label: string,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work()
  process.stderr.write(`${label}...`)
  try {
    return await work()
  } finally {
    process.stderr.write('\r\x1B[K')
  }
}

export function readDocument(input: Input): Promise<Api> {
  return withProgress(`Reading ${display(input.url)}`, () => loadApi(new Sources(input)))
}
