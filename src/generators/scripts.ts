import { joinLines, quote } from './code.ts'

/** A top-level `const` of a generated script. */
export interface Declaration {
  value: string
  /** Whether it is a function that returns the value, as a rule for dates is. */
  isThunk?: boolean
  /** The declarations of the same script that it refers to. */
  needs: string[]
}

/** An operation's descriptor. It is an object, to which a build may add a field. */
export interface Descriptor extends Pick<Declaration, 'needs'> {
  fields: string
}

/** The parts of `operations.js`, each by its name. */
export interface Operations {
  /** Import statements. */
  imports: string[]
  /** The API, and the rules for dates and int64 values. */
  shared: Map<string, Declaration>
  descriptors: Map<string, Descriptor>
}

/** The parts of `index.js` that a module for a single composable takes. */
export interface Composables {
  imports: string[]
  /** Each value names its descriptor without a namespace. */
  bindings: Map<string, { descriptor: string; value: string }>
  /** The name of each descriptor's `$fetchX`. */
  fetchers: Map<string, string>
}

export interface Scripts {
  operations: Operations
  composables: Composables
}

/** The module that holds the schemas of a descriptor's replies, if they are checked. */
export type ChunkOf = (descriptor: string) => string | undefined

export function printValue({ value, isThunk }: Declaration, returnType = ''): string {
  return isThunk ? `()${returnType} => (${value})` : value
}

function printDescriptor({ fields }: Descriptor, chunk?: string): string {
  return `{ ${chunk ? `replies: () => import(${quote(chunk)}), ` : ''}${fields} }`
}

/** `operations.js`: plain literals, which a bundler drops when nothing calls them. */
export function printOperations(operations: Operations, chunkOf?: ChunkOf): string {
  const { imports, shared, descriptors } = operations
  return joinLines(
    imports.map((line) => `${line}\n`),
    [...shared].map(([name, each]) => `export const ${name} = ${printValue(each)}`),
    '',
    [...descriptors].map(
      ([name, each]) => `export const ${name} = ${printDescriptor(each, chunkOf?.(name))}`,
    ),
  )
}

/** One composable, with its descriptor, as a module of its own. */
export function printSlice(scripts: Scripts, name: string, chunkOf?: ChunkOf): string | undefined {
  const { operations, composables } = scripts
  const binding = composables.bindings.get(name)
  if (!binding) return undefined
  const descriptor = operations.descriptors.get(binding.descriptor)!
  const needed = new Set(descriptor.needs)
  // A loop over a set also visits what is added on the way.
  for (const each of needed) for (const next of operations.shared.get(each)!.needs) needed.add(next)
  return joinLines(
    composables.imports,
    operations.imports,
    [...needed].map((each) => `const ${each} = ${printValue(operations.shared.get(each)!)}`),
    `const ${binding.descriptor} = ${printDescriptor(descriptor, chunkOf?.(binding.descriptor))}`,
    `export const ${name} = ${binding.value}`,
  )
}
