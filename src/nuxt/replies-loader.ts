import { addReplyImports } from '../generators/reply-imports.ts'

interface LoaderContext {
  getOptions: () => { chunks: Record<string, string> }
}

/** The loader of an API's `operations.js` under webpack and Rspack. */
export default function load(this: LoaderContext, code: string): string {
  const { chunks } = this.getOptions()
  return addReplyImports(code, (name) => (Object.hasOwn(chunks, name) ? chunks[name] : undefined))
}
