import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const root = fileURLToPath(new URL('..', import.meta.url))

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  skipLibCheck: false,
  noEmit: true,
  types: [],
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  paths: { '#app': [join(root, 'node_modules/nuxt/dist/app')] },
}

const isLibrary = (name: string): boolean =>
  name.includes('/node_modules/') || name.startsWith(join(root, 'dist/'))

/** A host that finds and parses each library once, for all programs. */
function createHost(): ts.CompilerHost {
  const host = ts.createCompilerHost(OPTIONS)
  const libraries = new Map<string, ts.SourceFile | undefined>()
  const resolutions = ts.createModuleResolutionCache(root, host.getCanonicalFileName, OPTIONS)
  return {
    ...host,
    // What `tsc` itself uses.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(name, ...rest) {
      if (!isLibrary(name)) return host.getSourceFile(name, ...rest)
      if (!libraries.has(name)) libraries.set(name, host.getSourceFile(name, ...rest))
      return libraries.get(name)
    },
    getModuleResolutionCache: () => resolutions,
    resolveModuleNameLiterals: (literals, from, redirect, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options)
        const cache = isLibrary(from) ? resolutions : undefined
        return ts.resolveModuleName(literal.text, from, options, host, cache, redirect, mode)
      }),
  }
}

const host = createHost()

function describe({ file, start, messageText }: ts.Diagnostic): string {
  const { line } = file!.getLineAndCharacterOfPosition(start!)
  const text = ts.flattenDiagnosticMessageText(messageText, '\n')
  return `${relative(root, file!.fileName)}:${line + 1} ${text}`
}

/** Puts modules into one strict program, and returns a function that gives the errors in one. */
export function createProgram(files: string[]): (file: string) => string[] {
  const program = ts.createProgram(files, OPTIONS, host)
  return (name) => {
    const file = program.getSourceFile(name)!
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      describe,
    )
  }
}

/** The errors in the given files. */
export function compile(files: string[]): string[] {
  return files.flatMap(createProgram(files))
}
