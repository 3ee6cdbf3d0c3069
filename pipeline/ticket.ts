import type { Response } from '../lib/net/types.js'
import type { Permit } from './gate/permit.js'
import type { Job, Page } from './items.js'

/** Items carry their ticket under a symbol, which a spread copies and JSON leaves out. */
const TICKET = Symbol('millrace')

type Ticketed = { [TICKET]?: Ticket }

/** What the stages know about one URL's way through the gate and the fetcher. */
export interface Visit {
  /** The gate's leave, until the fetcher takes it over. */
  permit?: Permit
  /** The job as it was fetched. */
  job?: Job
  response?: Response
  /** What `route` found beside the record's fields. */
  nofollow?: boolean
  listsSitemaps?: boolean
}

/**
 * Keeps a piece of work open while anything holds it. A producer holds the ticket of an item until it is pulled
 * again, when the item has either been dropped or reached a stage that holds it too. So nobody acknowledges.
 */
export class Ticket {
  #holds = 1
  #visit: Visit | undefined = {}
  readonly #onClose: (visit: Visit) => void

  /** The maker has the first hold. */
  constructor(onClose: (visit: Visit) => void) {
    this.#onClose = onClose
  }

  get isOpen(): boolean {
    return this.#visit !== undefined
  }

  get visit(): Visit {
    this.assertOpen()
    return this.#visit as Visit
  }

  assertOpen(): void {
    if (this.isOpen) return
    throw new Error('a stage read ahead of the crawl: use concurrently(run, n, fn) to work on several items at once')
  }

  hold(): void {
    this.assertOpen()
    this.#holds++
  }

  release(): void {
    if (--this.#holds > 0) return
    const { visit } = this
    this.#visit = undefined
    this.#onClose(visit)
  }

  /** Makes `item` carry this ticket. */
  attachTo<Item extends object>(item: Item): Item {
    ;(item as Ticketed)[TICKET] = this
    return item
  }
}

export function ticketOf(item: unknown): Ticket | undefined {
  return (item as Ticketed | undefined)?.[TICKET]
}

/** The ticket of an item that must have one. */
export function requireTicket(item: Job | Page): Ticket {
  const ticket = ticketOf(item)
  if (ticket) return ticket
  throw new Error('a stage made an item anew: copy it with { ...item }, which keeps what ties it to the crawl')
}

/** The response behind a page. Its body lasts until the page's `yield` returns. */
export function responseOf(page: Page): Response | undefined {
  return requireTicket(page).visit.response
}

/** The method that a page was requested with. */
export function methodOf(page: Page): string {
  return requireTicket(page).visit.job?.method ?? 'GET'
}
