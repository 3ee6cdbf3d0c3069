import type { Crawl } from './crawl.js'
import { Groups } from './groups.js'
import type { Routes } from './routes.js'
import { TextIndex } from './text-index.js'
import type { Visit } from './visit.js'

/** The distinct bodies of a crawl, numbered in the order that they first came. */
export interface Documents {
  /** The primary URL of each. */
  primaries: number[]
  /** For each URL, the document that it has or redirects to, or -1. */
  documentOf: Int32Array
  /** For each document, the URLs that gave its body. */
  copies: Groups
}

/** Groups the pages that are `ok` by their bodies. */
export function findDocuments(crawl: Crawl, routes: Routes): Documents {
  const documentOf = new Int32Array(crawl.urls.count).fill(-1)
  const byBody = new TextIndex()
  const pages: number[] = []
  let count = 0
  for (const visit of crawl.visits()) {
    if (visit.outcome !== 'ok') continue
    const body = bodyName(visit, crawl)
    const document = byBody.get(body) ?? count
    if (document === count) byBody.set(body, count++)
    documentOf[visit.id] = document
    pages.push(visit.id)
  }
  const copies = new Groups(count, (add) => {
    for (const id of pages) add(documentOf[id] as number, id)
  })
  return {
    primaries: Array.from({ length: count }, (_, document) => primaryOf(copies.of(document), crawl)),
    documentOf: routes.end.map((end) => documentOf[end] as number),
    copies,
  }
}

/** What copies of a body have in common. Empty or cut bodies may share a hash and yet be different pages. */
function bodyName(visit: Visit, crawl: Crawl): string {
  const { duplicateOf } = visit
  const hasOriginal = !visit.fingerprint && duplicateOf !== undefined && crawl.has(duplicateOf)
  const { id, fingerprint, truncated, bytes } = hasOriginal ? crawl.visit(duplicateOf) : visit
  return fingerprint && !truncated && bytes !== 0 ? fingerprint : `only at ${id}`
}

/** Prefers a copy that may be indexed, then the one that names itself as canonical, then the one found first. */
function primaryOf(copies: Uint32Array, crawl: Crawl): number {
  let best = { id: copies[0] as number, merit: -1 }
  if (copies.length === 1) return best.id
  for (const id of copies) {
    const { noindex, canonical, duplicateOf } = crawl.visit(id)
    const merit = (noindex ? 0 : 4) + (canonical === id ? 2 : 0) + (duplicateOf === undefined ? 1 : 0)
    if (merit > best.merit) best = { id, merit }
  }
  return best.id
}
