import { UserError } from '../errors.ts'
import { LIMITS } from './limits.ts'
import { isRecord, Node, unescapeKey } from './node.ts'
import { parseFile } from './parse.ts'
import { display, isRemote, type Sources } from './source.ts'

/** A reference, split and made absolute. */
export interface Target {
  file: string
  fragment: string
}

const PERCENT_ESCAPES = /(?:%[\da-f]{2})+/gi

/** `#components/schemas/Pet` is a common slip. */
const POINTER_WITHOUT_SLASH = /^(?:components|definitions)\//

/** Unlike `decodeURIComponent`, this takes a stray `%` as it is. */
function decodeFragment(written: string): string {
  const fragment = written.replace(PERCENT_ESCAPES, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
  )
  return POINTER_WITHOUT_SLASH.test(fragment) ? `/${fragment}` : fragment
}

function followPointer(root: Node, pointer: string): Node {
  if (pointer === '/') return root
  const steps = pointer.split('/').slice(1)
  return steps.reduce((node, step) => node.get(unescapeKey(step)), root)
}

/** The schemas of a file that have an `$id`, by its URL, or an `$anchor`, by `#name`. */
function indexIdentifiers(root: Node): Map<string, Node> {
  const index = new Map<string, Node>()
  const queue = [root]
  for (const node of queue) {
    const id = node.text('$id')
    const anchor = node.text('$anchor') ?? node.text('$dynamicAnchor')
    if (id) index.set(locate(id, node).file, node)
    if (anchor) index.set(`#${anchor}`, node)
    for (const [key, child] of Object.entries(node.value ?? {}))
      if (isRecord(child) || Array.isArray(child)) queue.push(node.get(key))
  }
  return index
}

/** A pointer starts at the nearest `$id`. Failing that, the document means the file's root. */
function withinResource(fragment: string, { resource }: Node): string {
  const isPointer = !fragment || fragment.startsWith('/')
  const found = resource && isPointer && followPointer(resource, fragment)
  return found && found.exists ? found.pointer : fragment
}

export function locate(ref: string, from: Node): Target {
  const hash = ref.includes('#') ? ref.indexOf('#') : ref.length
  const path = ref.slice(0, hash)
  const fragment = decodeFragment(ref.slice(hash + 1))
  if (!path) return { file: from.file, fragment: withinResource(fragment, from) }
  return { file: URL.parse(path, from.file)?.href ?? path, fragment }
}

function refusal(ref: string, from: Node, reason: string): UserError {
  return new UserError(`The $ref "${ref}" at ${from.place} cannot be followed: ${reason}`)
}

/** Follows `$ref`s on demand, so that a file or a pointer that nothing needs is never looked at. */
export class Resolver {
  private readonly roots = new Map<string, Promise<Node>>()
  private readonly identified = new Map<Node, Map<string, Node>>()
  private readonly sources: Sources
  private readonly warn: (message: string) => void

  constructor(sources: Sources, entry: Node, warn: (message: string) => void) {
    this.sources = sources
    this.warn = warn
    for (const url of [sources.input.url, entry.file]) this.roots.set(url, Promise.resolve(entry))
  }

  private root(file: string): Promise<Node> {
    if (!this.roots.has(file)) this.roots.set(file, this.parse(file))
    return this.roots.get(file)!
  }

  private async parse(file: string): Promise<Node> {
    const { bytes, url } = await this.sources.read(file)
    const node = new Node(await parseFile(bytes, display(url), this.warn), url)
    // After a redirect, the file's own references name it by its new URL.
    if (!this.roots.has(url)) this.roots.set(url, Promise.resolve(node))
    return node
  }

  /** Reads the other file that a reference names. */
  private async open(file: string, ref: string, from: Node): Promise<Node> {
    if (!isRemote(file) && isRemote(from.file))
      throw refusal(
        ref,
        from,
        'a remote document may only refer to HTTP URLs. Correct the reference.',
      )
    if (!isRemote(file) && !file.startsWith('file:///'))
      throw refusal(ref, from, 'it is neither a local path nor an HTTP URL. Correct the reference.')
    try {
      return await this.root(file)
    } catch (error) {
      throw error instanceof UserError ? refusal(ref, from, error.message) : error
    }
  }

  /** What `file` names within the referring file: that file itself, or a schema with that `$id`. */
  private findWithin(own: Node, file: string, ref: string, from: Node): Node | undefined {
    if (file === from.file) return own
    if (this.roots.has(file)) return undefined
    const base = from.resource && locate(from.resource.text('$id')!, from).file
    const besideId = base && URL.parse(ref.replace(/#.*/, ''), base)?.href
    return this.findIdentified(own, file) ?? this.findIdentified(own, besideId || file)
  }

  async resolve(ref: string, from: Node): Promise<Node> {
    const { file, fragment } = locate(ref, from)
    const own = await this.root(from.file)
    let root = this.findWithin(own, file, ref, from)
    if (!root) {
      // Swagger 2 tools wrote a definition's bare name.
      const definition = own.get('definitions').get(ref)
      if (definition.exists) return definition
      root = await this.open(file, ref, from)
    }

    const isAnchor = fragment && !fragment.startsWith('/')
    const found = isAnchor
      ? this.findIdentified(root, `#${fragment}`)
      : followPointer(root, fragment)
    if (found?.exists) return found
    throw refusal(
      ref,
      from,
      `${display(file)} has nothing at #${fragment}. Correct the reference, or add what it names.`,
    )
  }

  /** The object that a node stands for, through any chain of references. */
  async deref(start: Node): Promise<Node> {
    let node = start
    for (let hops = 0; ; hops++) {
      const ref = node.text('$ref')
      if (ref === undefined) return node
      if (hops > LIMITS.depth)
        throw new UserError(
          `The $ref at ${start.place} leads back to itself. Point it at a definition.`,
        )
      node = await this.resolve(ref, node)
    }
  }

  /**
   * JSON Schema's `$id` and `$anchor`. They are rare, so a file is searched only when a reference
   * needs it.
   */
  private findIdentified(root: Node, wanted: string): Node | undefined {
    if (!this.identified.has(root)) this.identified.set(root, indexIdentifiers(root))
    return this.identified.get(root)!.get(wanted)
  }
}
