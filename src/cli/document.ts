import { loadApi, type LoadOptions } from '../document/load.ts'
import type { Api } from '../document/model.ts'
import { display, type Input, Sources } from '../document/source.ts'
import { openArgument } from './pipe.ts'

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

/** Reads the document of a command's argument, or of the app's config. */
export async function readDocument(from: string | Input, options?: LoadOptions): Promise<Api> {
  const sources = typeof from === 'string' ? await openArgument(from) : new Sources(from)
  return withProgress(`Reading ${display(sources.input.url)}`, () => loadApi(sources, options))
}

/** For a command that keeps quiet about the document's own faults. */
export function warnAboutOverlays({ warnings }: Api, overlays: readonly string[] = []): void {
  for (const warning of warnings)
    if (overlays.some((url) => warning.startsWith(`${display(url)}:`)))
      console.error(`Warning: ${warning}`)
}
