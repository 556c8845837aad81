import type { Files } from './code.ts'

interface Script {
  imports: string[]
  /** Each export's line, by its name. */
  lines: Map<string, string>
}

/** A binding's line, in three parts around the `operations.` that names its descriptor. */
const BINDING = /^(.*?\()operations\.([^,)]+)(.*)$/

/** The name of a rule for dates, which descriptors and other such rules refer to. */
const DATE_RULE = /(?:anyD|d)ates\$\p{ID_Continue}+/gu

/** Generated scripts have one statement on each line. */
function split(text = ''): Script {
  const lines = text.split('\n')
  return {
    imports: lines.filter((line) => line.startsWith('import {')),
    lines: new Map(
      lines
        .filter((line) => line.startsWith('export const '))
        .map((line) => [line.split(' ', 3)[2]!, line]),
    ),
  }
}

/** A descriptor's name, after those of the rules that it leads to. */
function withDateRules(descriptor: string, { lines }: Script): string[] {
  const needed = new Set([descriptor])
  // A loop over a set also visits what is added on the way.
  for (const name of needed)
    for (const [rule] of lines.get(name)!.matchAll(DATE_RULE)) if (lines.has(rule)) needed.add(rule)
  return [...needed].reverse()
}

/** Returns the function that gives one composable, with its descriptor, as a module of its own. */
export function createSlicer(files: Files): (name: string) => string | undefined {
  const index = split(files['index.js'])
  const operations = split(files['operations.js'])
  return (name) => {
    const [, before, descriptor, after] = BINDING.exec(index.lines.get(name) ?? '') ?? []
    if (!descriptor) return undefined
    const declarations = ['api', ...withDateRules(descriptor, operations)].map((needed) =>
      operations.lines.get(needed)!.slice('export '.length),
    )
    return [
      ...index.imports,
      ...operations.imports,
      ...declarations,
      before + descriptor + after,
    ].join('\n')
  }
}
