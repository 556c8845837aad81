// The process that checks documents. It is sent a batch at a time, and answers with the outcomes.
import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, UserError } from '../../src/errors.ts'
import { toInput } from '../../src/document/source.ts'
import { generateInto, type Output, verify } from '../check-document.ts'
import { createProgram } from '../compile.ts'
import { forbidNetwork, LocalSources } from './offline.ts'
import type { Outcome } from './results.ts'

export interface Answer {
  outcomes: Outcome[]
  heapBytes: number
}

const scratch = process.argv[2]!

function toOutcome(error: unknown): Outcome {
  if (error instanceof UserError) return { result: 'refused', message: error.message }
  return { result: 'failed', message: (error as Error).stack ?? messageOf(error) }
}

/** Generated files declare nothing global, so a batch can share one program and its set-up. */
async function checkBatch(files: string[]): Promise<Outcome[]> {
  const dir = mkdtempSync(join(scratch, 'batch-'))
  const outcomes: Outcome[] = []
  const outputs = new Map<number, Output>()
  for (const [index, file] of files.entries()) {
    await generateInto(join(dir, String(index)), new LocalSources(toInput(file))).then(
      (output) => outputs.set(index, output),
      (error) => (outcomes[index] = toOutcome(error)),
    )
  }
  const errorsIn = createProgram([...outputs.values()].flatMap((output) => output.declarations))
  for (const [index, output] of outputs) {
    const passed: Outcome = { result: 'ok', ...output.summary }
    outcomes[index] = await verify(output, errorsIn).then(() => passed, toOutcome)
  }
  rmSync(dir, { recursive: true })
  return outcomes
}

forbidNetwork()
process.on('message', async (files: string[]) => {
  const outcomes = await checkBatch(files)
  process.send!({ outcomes, heapBytes: process.memoryUsage().heapUsed } satisfies Answer)
})
