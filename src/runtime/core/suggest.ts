/** Levenshtein's distance: how many characters must be added, removed or changed. */
export function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j + 1]! + 1, next[j]! + 1, row[j]! + Number(a[i] !== b[j])))
    row = next
  }
  return row.at(-1)!
}

/**
 * A sentence that offers the candidates nearest to a mistyped value, after a space. `spell` gives
 * the form in which a candidate is compared.
 */
export function suggest(
  value: string,
  candidates: string[],
  spell = (text: string): string => text,
): string {
  const ranked = [...new Set(candidates)]
    .map((candidate) => ({
      candidate,
      score: distance(value.toLowerCase(), spell(candidate).toLowerCase()),
    }))
    .sort((a, b) => a.score - b.score)
  const nearest = ranked.filter(({ score }) => score <= ranked[0]!.score + 1).slice(0, 3)
  const quoted = nearest.map(({ candidate }) => `"${candidate}"`)
  return quoted.length ? ` Did you mean ${quoted.join(' or ')}?` : ''
}
