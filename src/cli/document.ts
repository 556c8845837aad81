import { loadApi, type LoadOptions } from '../document/load.ts'
import type { Api } from '../document/model.ts'
import { display, type Input, isRemote, Sources, toInput } from '../document/source.ts'
import { createReadStream, statSync } from 'node:fs'
import type { Readable } from 'node:stream'
import { UserError } from '../errors.ts'
import { LIMITS } from '../document/limits.ts'

export const STDIN = '-'

/** A shell's `<(command)` and `/dev/stdin` are paths that can be read only once, as a stream. */
function isPipe(location: string): boolean {
  if (isRemote(location)) return false
  try {
    return statSync(location).isFIFO()
  } catch {
    // Reading it as a file reports what is wrong with the path.
    return false
  }
}

async function readAll(stream: Readable, name: string): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream) {
    size += chunk.length
    if (size > LIMITS.bytes) {
      throw new UserError(
        `${name} is past the limit of ${LIMITS.bytes / 1024 / 1024} MB. ` +
          'Remove its examples, or split it into several APIs.',
      )
    }
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** The files behind a command's argument. A piped document stands in the current folder. */
async function openArgument(location: string): Promise<Sources> {
  const isStdin = location === STDIN || location === '/dev/stdin'
  if (!isStdin && !isPipe(location)) return new Sources(toInput(location))
  if (isStdin && process.stdin.isTTY)
    throw new UserError('Nothing is piped in for "-". Pipe a document in, or give its path or URL.')

  const name = isStdin ? '<stdin>' : '<pipe>'
  const bytes = await readAll(isStdin ? process.stdin : createReadStream(location), name)
  const input = toInput(name)
  return new Sources(input, [[input.url, { url: input.url, bytes }]])
}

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
