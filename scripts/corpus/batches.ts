import { hash } from 'node:crypto'
import { statSync } from 'node:fs'
import { join } from 'node:path'

const BATCH = { documents: 30, bytes: 2 * 1024 * 1024 }

/** Groups documents in a fixed order that mixes providers, so that part of a run is a fair sample. */
export function toBatches(folder: string, documents: string[]): string[][] {
  const mixed = documents
    .map((document) => ({ document, rank: hash('sha1', document) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
  const batches: string[][] = []
  let bytes = Infinity
  for (const { document } of mixed) {
    const { size } = statSync(join(folder, document))
    if (bytes + size > BATCH.bytes || batches.at(-1)!.length === BATCH.documents) {
      batches.push([])
      bytes = 0
    }
    batches.at(-1)!.push(document)
    bytes += size
  }
  return batches
}
