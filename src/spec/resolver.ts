import { UserError } from '../errors.ts'
import { LIMITS } from './limits.ts'
import { isRecord, Node } from './node.ts'
import { parseFile } from './parse.ts'
import { display, isRemote, type Sources } from './source.ts'

/** A reference, split and made absolute. */
export interface Target {
  file: string
  fragment: string
}

function decodeFragment(fragment: string): string {
  return fragment.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
  )
}

/** Follows `$ref`s on demand, so that a file or a pointer that nothing needs is never looked at. */
export class Resolver {
  private readonly roots = new Map<string, Promise<Node>>()
  private readonly identified = new Map<Node, Map<string, Node>>()
  private readonly sources: Sources
  private readonly warn: (message: string) => void

  constructor(sources: Sources, warn: (message: string) => void) {
    this.sources = sources
    this.warn = warn
  }

  root(file: string): Promise<Node> {
    if (!this.roots.has(file)) {
      this.roots.set(
        file,
        this.sources.read(file).then(async ({ bytes, url }) => {
          const node = new Node(await parseFile(bytes, display(url), this.warn), url)
          if (!this.roots.has(url)) this.roots.set(url, Promise.resolve(node))
          return node
        }),
      )
    }
    return this.roots.get(file)!
  }

  locate(ref: string, from: Node): Target {
    const hash = ref.includes('#') ? ref.indexOf('#') : ref.length
    const file = ref.slice(0, hash)
    return {
      file: file ? (URL.parse(file, from.file)?.href ?? file) : from.file,
      fragment: decodeFragment(ref.slice(hash + 1)).replace(
        /^(?=(?:components|definitions)\/)/,
        '/',
      ),
    }
  }

  async resolve(ref: string, from: Node): Promise<Node> {
    const { file, fragment } = this.locate(ref, from)
    const refuse = (reason: string): UserError =>
      new UserError(`The $ref "${ref}" at ${from.place} cannot be followed: ${reason}`)
    const own = await this.root(from.file)

    let root: Node | undefined =
      file === from.file ? own : this.roots.has(file) ? undefined : this.findIdentified(own, file)
    if (!root) {
      // Swagger 2 tools wrote a definition's bare name.
      const definition = own.get('definitions').get(ref)
      if (definition.exists) return definition
      if (!isRemote(file) && (isRemote(from.file) || !file.startsWith('file:///'))) {
        throw refuse(
          `${isRemote(from.file) ? 'a remote document may only refer to HTTP URLs' : 'it is neither a local path nor an HTTP URL'}. Correct the reference.`,
        )
      }
      root = await this.root(file).catch((error: unknown): never => {
        throw error instanceof UserError ? refuse(error.message) : error
      })
    }

    const found =
      fragment && !fragment.startsWith('/')
        ? this.findIdentified(root, `#${fragment}`)
        : fragment
            .replace(/^\/$/, '')
            .split('/')
            .slice(1)
            .reduce((node, key) => node.get(key.replaceAll('~1', '/').replaceAll('~0', '~')), root)
    if (!found?.exists)
      throw refuse(
        `${display(file)} has nothing at #${fragment}. Correct the reference, or add what it names.`,
      )
    return found
  }

  /** The object that a node stands for, through any chain of references. */
  async deref(start: Node): Promise<Node> {
    let node = start
    for (let hops = 0, ref = node.text('$ref'); ref !== undefined; ref = node.text('$ref')) {
      if (hops++ > LIMITS.depth)
        throw new UserError(
          `The $ref at ${start.place} leads back to itself. Point it at a definition.`,
        )
      node = await this.resolve(ref, node)
    }
    return node
  }

  /** JSON Schema's `$id` and `$anchor`. They are rare, so a file is searched only when a reference needs it. */
  private findIdentified(root: Node, wanted: string): Node | undefined {
    if (!this.identified.has(root)) {
      const index = new Map<string, Node>()
      const queue = [root]
      for (const node of queue) {
        const id = node.text('$id')
        if (id) index.set(this.locate(id, node).file, node)
        if (node.text('$anchor')) index.set(`#${node.text('$anchor')}`, node)
        for (const [key, child] of Object.entries(node.value ?? {}))
          if (isRecord(child) || Array.isArray(child)) queue.push(node.get(key))
      }
      this.identified.set(root, index)
    }
    return this.identified.get(root)!.get(wanted)
  }
}
