/** Unicode mode rejects a needless escape such as `\_`, and accepts the same character in hex. */
function withHexEscapes(pattern: string): string {
  return pattern.replace(/\\(.)/g, (escape, char: string) => {
    const isNeedless = /[-_ @:'"#%&=,;<>!~`]/.test(char)
    return isNeedless ? `\\x${char.charCodeAt(0).toString(16)}` : escape
  })
}

function tryCompile(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags)
  } catch {
    // The generator warns of a pattern that does not compile.
    return undefined
  }
}

/**
 * JSON Schema asks for Unicode mode, but many documents have patterns that only compile without.
 */
export function compilePattern(pattern: string): RegExp | undefined {
  // Without Unicode mode, `\p{..}` and other languages' `\A` or `\z` would compile, and mean plain
  // letters.
  const needsUnicode = /\\[pPAzZh]/.test(pattern.replaceAll('\\\\', ''))
  if (needsUnicode) return tryCompile(withHexEscapes(pattern), 'u')
  return tryCompile(pattern, 'u') ?? tryCompile(pattern, '')
}
