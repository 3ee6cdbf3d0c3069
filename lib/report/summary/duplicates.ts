import type { Crawl } from '../graph/crawl.js'
import type { Documents } from '../graph/documents.js'
import { type Listing, listing } from './listing.js'

/** URLs that gave the same body. */
export interface DuplicateGroup {
  /** The primary URL. */
  url: string
  title?: string
  bytes?: number
  fingerprint?: string
  /** The other URLs. */
  duplicates: Listing<string>
}

/** The documents that have more than one copy, those with the most first. */
export function findDuplicates(crawl: Crawl, { primaries, copies }: Documents): Listing<DuplicateGroup> {
  const repeated = [...primaries.keys()].filter((document) => copies.size(document) > 1)
  repeated.sort((a, b) => copies.size(b) - copies.size(a))
  return listing(repeated, (document) => {
    const { id, title, bytes, fingerprint } = crawl.visit(primaries[document] as number)
    const others = copies.of(document).filter((copy) => copy !== id)
    const duplicates = listing(others, (copy) => crawl.urls.text(copy))
    return { url: crawl.urls.text(id), title, bytes, fingerprint, duplicates }
  })
}
