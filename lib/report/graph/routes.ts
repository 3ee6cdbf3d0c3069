import type { Crawl } from './crawl.js'

const NONE = -1
const ON_PATH = -2

/** Where redirects lead. Each array is indexed by the id of a URL. */
export interface Routes {
  /** The target of a redirect, or -1. */
  next: Int32Array
  /** Where its redirects end: the URL itself if it is no redirect, and one URL of the loop if they never do. */
  end: Int32Array
  /** The redirects between it and its end. */
  hops: Uint32Array
  /** The URLs at which loops close, with the number of redirects in each. */
  loops: Map<number, number>
}

/** Follows every redirect, each only once. */
export function findRoutes(crawl: Crawl): Routes {
  const { count } = crawl.urls
  const next = new Int32Array(count).fill(NONE)
  for (const { id, outcome, location, error } of crawl.visits()) {
    if (outcome === 'ok' || location === undefined) continue
    // A chain ends where the crawl gave up on it, unless the target is known, as it is in a loop.
    if (error?.code !== 'too-many-redirects' || crawl.has(location)) next[id] = location
  }
  const end = next.map((target, id) => (target === NONE ? id : NONE))
  const routes = { next, end, hops: new Uint32Array(count), loops: new Map<number, number>() }
  for (const id of crawl.ids) {
    if (end[id] === NONE) follow(id, routes)
  }
  joinSpellings(crawl, end)
  return routes
}

/** A crawl fetches one spelling of a URL. Links to the others have no record, and end where that one does. */
function joinSpellings(crawl: Crawl, end: Int32Array): void {
  const fetchedAs = new Int32Array(end.length).fill(NONE)
  for (const id of crawl.ids) fetchedAs[crawl.urls.key(id)] = id
  end.forEach((last, id) => {
    const twin = crawl.has(last) ? NONE : (fetchedAs[crawl.urls.key(last)] as number)
    if (twin !== NONE) end[id] = end[twin] as number
  })
}

function follow(start: number, { next, end, hops, loops }: Routes): void {
  const path: number[] = []
  let last = start
  for (; end[last] === NONE; last = next[last] as number) {
    end[last] = ON_PATH
    path.push(last)
  }
  if (end[last] === ON_PATH) {
    end[last] = last
    loops.set(last, path.length - path.indexOf(last))
  }
  for (const id of path.reverse()) {
    if (id === last) continue
    end[id] = end[last] as number
    hops[id] = (hops[next[id] as number] as number) + 1
  }
}
