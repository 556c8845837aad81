import { quote } from './code.ts'

/** The start of a descriptor, in `operations.js` or in a slice of it. */
const DESCRIPTOR = /^(?:export )?const \$(\S+) = \{/gm

/** Lets each descriptor that has a chunk import its replies' schemas from it. */
export function addReplyImports(
  code: string,
  chunkOf: (name: string) => string | undefined,
): string {
  return code.replace(DESCRIPTOR, (start, name: string) => {
    const chunk = chunkOf(name)
    return chunk ? `${start} replies: () => import(${quote(chunk)}),` : start
  })
}
