/** JSON Schema asks for Unicode mode, which rejects needless escapes such as `\_` that many documents have. */
export function compilePattern(pattern: string): RegExp | undefined {
  // Without Unicode mode, `\p{..}` and other languages' `\A` or `\z` would compile, and mean plain letters.
  const forms = /\\[pPAzZh]/.test(pattern.replaceAll('\\\\', ''))
    ? [
        [
          pattern.replace(/\\(.)/g, (escape, char: string) =>
            /[-_ @:'"#%&=,;<>!~`]/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : escape,
          ),
          'u',
        ],
      ]
    : [
        [pattern, 'u'],
        [pattern, ''],
      ]
  for (const [source, flags] of forms) {
    try {
      return new RegExp(source!, flags)
    } catch {
      // The caller reports a pattern that no form compiles.
    }
  }
}
