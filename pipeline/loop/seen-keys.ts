// What goes into the seen table beside the keys of URLs. Each of these has a space near its start, which no URL has.
// They make every step safe to repeat, since a resumed crawl reads its seeds and fetches some pages again.
import type { Job } from '../items.js'

/** The key under which `dedup` marks a job as seen. */
export function seenKeyOf({ url, key = url, seenAs, chain, error, receipt }: Job): string {
  if (error?.code === 'invalid-url' && receipt !== undefined) return receipt
  // A chain of redirects may come back to its own URLs, as when a page sets a cookie.
  return seenAs ?? (chain?.includes(key) ? `hop ${chain.length} from ${chain[0]}` : key)
}

/** Stands for one seed of one list, which gets a record even if its URL was seen. */
export function receiptFor({ url, tag }: Job, occasion: number | string): string {
  return `seed ${occasion} ${url} ${JSON.stringify(tag)}`
}

/** A job's receipt, unless that is the very key that it is seen under. */
export function separateReceiptOf({ receipt, seenAs }: Job): string | undefined {
  return receipt === seenAs ? undefined : receipt
}

/** The key of a seed that is fetched whether or not its URL was seen. */
export function forcedKeyFor(occasion: number | string): string {
  return `forced ${occasion}`
}

/** The key of a job's move to the queue of its address. */
export function movedKeyOf({ url, key = url, seenAs = key }: Job): string {
  return `moved ${seenAs}`
}
