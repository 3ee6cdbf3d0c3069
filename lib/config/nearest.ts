/** The candidate that `word` is most likely a slip for, ignoring case, dashes and underscores. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = fold(word)
  let best: string | undefined
  let bestCost = Number.POSITIVE_INFINITY
  for (const candidate of candidates) {
    const cost = slipCost(typed, fold(candidate))
    if (cost < bestCost) [best, bestCost] = [candidate, cost]
  }
  return best
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, '')
}

/** A few wrong letters are nearest. Next comes a word with a part more or less, as `delay` and `delayMs`. */
function slipCost(typed: string, known: string): number {
  const [short, long] = typed.length < known.length ? [typed, known] : [known, typed]
  const allowed = Math.min(3, Math.floor(long.length / 3))
  const gap = long.length - short.length
  const edits = gap <= allowed ? editDistance(short, long) : gap
  if (edits <= allowed) return edits
  const isPart = short.length >= 4 && (long.startsWith(short) || long.endsWith(short))
  return isPart ? 3 + gap : Number.POSITIVE_INFINITY
}

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const table: number[][] = []
  const at = (i: number, j: number): number => (i === 0 || j === 0 ? i + j : (table[i]?.[j] ?? 0))
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = []
    table[i] = row
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const change = swapped ? at(i - 2, j - 2) + 1 : at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1])
      row[j] = Math.min(change, at(i - 1, j) + 1, at(i, j - 1) + 1)
    }
  }
  return at(a.length, b.length)
}
