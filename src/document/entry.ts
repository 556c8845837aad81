import { messageOf, UserError } from '../errors.ts'
import type { Patch } from './document-types.ts'
import { isRecord, Node } from './node.ts'
import { parseFile, parseText } from './parse.ts'
import { display, type Sources } from './source.ts'
import { decodeText } from './text.ts'

export interface Corrections {
  /** The URL of each overlay, in the order that they apply. */
  overlays?: readonly string[]
  patch?: Patch
}

type Warn = (message: string) => void

interface Patched {
  json: string
  warnings: string[]
}

async function readOverlaid(
  sources: Sources,
  overlays: readonly string[],
  warn: Warn,
): Promise<unknown> {
  const { bytes, url } = await sources.read(sources.input.url)
  const text = decodeText(bytes, display(url), warn)
  const document = await parseText(text, display(url), warn, { isEdited: true })
  if (!overlays.length) return document

  const [{ readOverlay }, { Editor }] = await Promise.all([
    import('./overlays/read.ts'),
    import('./overlays/apply.ts'),
  ])
  const editor = new Editor(document, warn)
  for (const overlay of overlays) {
    const name = display(overlay)
    const source = decodeText((await sources.read(overlay)).bytes, name, warn)
    for (const action of await readOverlay(source, name, warn)) editor.apply(action)
  }
  return document
}

/** Where in the user's code an error was thrown. */
function originOf(error: unknown): string {
  const frame = error instanceof Error && /^ +at .*?([^\s(]+:\d+):\d+\)?$/m.exec(error.stack ?? '')
  return frame ? ` at ${display(frame[1]!)}` : ''
}

async function runPatch(sources: Sources, { overlays = [], patch }: Corrections): Promise<Patched> {
  const warnings: string[] = []
  const document = await readOverlaid(sources, overlays, (message) => void warnings.push(message))
  const subject = `The option "patch" for ${display(sources.input.url)}`
  // `patch` is skipped for a file that is no object, which the loader then refuses.
  if (!isRecord(document)) return { json: JSON.stringify(document ?? null), warnings }

  let result: unknown
  try {
    result = (await patch!(document)) ?? document
  } catch (error) {
    throw new UserError(`${subject} threw${originOf(error)}: ${messageOf(error)}. Correct it.`)
  }
  if (!isRecord(result) || !(result.openapi ?? result.swagger))
    throw new UserError(
      `${subject} gave something that has no "openapi" or "swagger" field. ` +
        'Return the whole document, or nothing.',
    )
  try {
    return { json: JSON.stringify(result), warnings }
  } catch (error) {
    const [reason] = messageOf(error).split('\n')
    throw new UserError(
      `${subject} gave a document that is not JSON (${reason}). Use plain data and $ref.`,
    )
  }
}

const patches = new WeakMap<Sources, Promise<Patched>>()

/**
 * The entry file after `patch`. That runs once for a reading of the files, so the cache, the code
 * and the mock see one document even if it would answer differently each time.
 */
export function readPatched(sources: Sources, corrections: Corrections): Promise<Patched> {
  if (!patches.has(sources)) patches.set(sources, runPatch(sources, corrections))
  return patches.get(sources)!
}

/** The entry file, after overlays and `patch`. */
export async function readEntry(
  sources: Sources,
  corrections: Corrections,
  warn: Warn,
): Promise<Node> {
  const { overlays, patch } = corrections
  const { bytes, url } = await sources.read(sources.input.url)
  if (patch) {
    const { json, warnings } = await readPatched(sources, corrections)
    for (const warning of warnings) warn(warning)
    return new Node(JSON.parse(json), url)
  }
  if (overlays?.length) return new Node(await readOverlaid(sources, overlays, warn), url)
  return new Node(await parseFile(bytes, display(url), warn), url)
}
