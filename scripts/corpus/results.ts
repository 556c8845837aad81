import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import type { Summary } from '../check-document.ts'

/** `refused` is a message of ours about the document. `failed` is any other fault. */
export type Outcome =
  ({ result: 'ok' } & Summary) | { result: 'refused' | 'failed'; message: string }

export type Result = { document: string } & Outcome

/** Each document's latest result, kept in a file of JSON lines if one is named. */
export class Results {
  readonly byDocument = new Map<string, Result>()
  private readonly file: string | undefined

  constructor(file?: string) {
    this.file = file
    const text = file && existsSync(file) ? readFileSync(file, 'utf8') : ''
    for (const [index, line] of text.split('\n').entries()) {
      if (!line) continue
      if (!/^\{"document":.*\}$/.test(line))
        throw new Error(`${file}:${index + 1} is not a result. Remove it, or name another file.`)
      const result: Result = JSON.parse(line)
      this.byDocument.set(result.document, result)
    }
  }

  add(document: string, outcome: Outcome): void {
    const result = { document, ...outcome }
    this.byDocument.set(document, result)
    if (this.file) appendFileSync(this.file, `${JSON.stringify(result)}\n`)
  }
}
