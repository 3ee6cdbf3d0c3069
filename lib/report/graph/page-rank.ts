import type { Crawl } from './crawl.js'
import type { Documents } from './documents.js'

const DAMPING = 0.85
/** The rounds end when the weights, all together, move by less than this. */
const TOLERANCE = 1e-7
const MAX_ROUNDS = 100

/**
 * The PageRank of each document; the weights add up to 1. A link counts for the document that it reaches, through
 * redirects and duplicates, once for each pair of documents. A document with no such link gives to all alike.
 */
export function pageRank(crawl: Crawl, documents: Documents): Float64Array {
  const { length } = documents.primaries
  const targetsOf = targetFinder(crawl, documents)
  let weights = new Float64Array(length).fill(1 / length)
  let received = new Float64Array(length)
  for (let round = 0, moved = 1; round < MAX_ROUNDS && moved > TOLERANCE; round++) {
    let dangling = 0
    received.fill(0)
    weights.forEach((weight, document) => {
      const targets = targetsOf(document)
      if (targets.length === 0) dangling += weight
      const share = weight / targets.length
      for (const target of targets) received[target] = (received[target] as number) + share
    })
    moved = 0
    received.forEach((sum, document) => {
      const weight = (1 - DAMPING) / length + DAMPING * (sum + dangling / length)
      moved += Math.abs(weight - (weights[document] as number))
      received[document] = weight
    })
    ;[weights, received] = [received, weights]
  }
  return weights
}

/** Finds the other documents that one links to. Doing so in each round saves a second copy of all links. */
function targetFinder(crawl: Crawl, { primaries, documentOf, copies }: Documents): (document: number) => Uint32Array {
  const targets = new Uint32Array(primaries.length)
  const foundInCall = new Uint32Array(primaries.length)
  let call = 0
  return (document) => {
    let count = 0
    foundInCall[document] = ++call
    for (const copy of copies.of(document)) {
      for (const link of crawl.links(copy)) {
        const target = documentOf[link] as number
        if (target < 0 || foundInCall[target] === call) continue
        foundInCall[target] = call
        targets[count++] = target
      }
    }
    return targets.subarray(0, count)
  }
}
