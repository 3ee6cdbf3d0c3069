import type { Reference } from '../css.js'

/** The URLs of a `srcset`, and where they stand in it. White space ends a URL; a comma inside one does not. */
export function srcsetReferences(srcset: string): Reference[] {
  const references: Reference[] = []
  const word = /[^\t\n\f\r ,][^\t\n\f\r ]*/g
  for (let match = word.exec(srcset); match; match = word.exec(srcset)) {
    let end = word.lastIndex
    while (srcset[end - 1] === ',') end--
    references.push({ url: srcset.slice(match.index, end), start: match.index, end })
    if (end === word.lastIndex) word.lastIndex = endOfDescriptors(srcset, end)
  }
  return references
}

function endOfDescriptors(srcset: string, from: number): number {
  let inParentheses = false
  for (let at = from; at < srcset.length; at++) {
    if (srcset[at] === ',' && !inParentheses) return at
    if (srcset[at] === '(') inParentheses = true
    else if (srcset[at] === ')') inParentheses = false
  }
  return srcset.length
}
