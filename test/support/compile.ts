import { join } from 'node:path'
import { checkDocument, compile } from '../../scripts/check-document.ts'
import { save } from './documents.ts'
import { scratch, writeTree } from './files.ts'

const PRELUDE = `import type * as T from './index.js'
import { expectTypeOf } from 'vitest'
`

/** Generates, compiles and imports a document, and returns the type errors in `usage`, which sees its types as `T`. */
export async function typeErrors(document, usage = '', files = {}) {
  const dir = scratch()
  await checkDocument(save(document, files), dir)
  writeTree(dir, { 'usage.ts': PRELUDE + usage })
  return compile([join(dir, 'usage.ts')])
}
