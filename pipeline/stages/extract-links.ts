import { matchesType } from '../../lib/formats/media-type.js'
import type { Page, Stage } from '../items.js'
import type { Found } from '../loop/leads.js'
import type { Settings } from '../options.js'
import type { Run } from '../run.js'
import { requireTicket, type Visit } from '../ticket.js'

/** @internal The note that says, across the runs of a state, that some page has failed. */
export const FAILURE_NOTE = 'failure'

/**
 * Sends each page's `links`, `assets` and redirect target back to the source. A stage before this one can steer the
 * crawl by changing them. Pages that `types`, `noDup` or `changedOnly` leave out are followed, and end here.
 *
 * @example
 * pipe(…, route(run), dropLinksOfDullPages, extractLinks(run))
 */
export function extractLinks(run: Run): Stage<Page, Page> {
  const { options, leads, store, tally } = run

  return async function* (pages) {
    for await (const page of pages) {
      const ticket = requireTicket(page)
      const { job } = ticket.visit
      const depth = job ? await leads.follow(job, foundOn(run, page, ticket.visit), ticket) : page.depth
      tally.page(page)
      if (page.outcome === 'failed' || page.outcome === 'http-error') store.ownNotes.set(FAILURE_NOTE, page.url)
      if (!isPutOut(page, options)) continue
      tally.stages.extractLinks++
      const shown = options.noLinks ? withoutLinks(page) : page
      yield depth < page.depth ? { ...shown, depth } : shown
    }
  }
}

function foundOn({ options, tally }: Run, page: Page, { nofollow, listsSitemaps }: Visit): Found {
  const { outcome, status, location, links, assets } = page
  if (outcome === 'redirect' && status && location) return { redirect: { status, location } }
  if (!nofollow || options.noRobots) return { links, assets, listsSitemaps }
  for (const url of links ?? []) tally.turnAway('nofollow', { url, referrer: page.url })
  return { assets }
}

function withoutLinks({ links, assets, ...rest }: Page): Page {
  return rest
}

function isPutOut(page: Page, { types, noDup, changedOnly }: Settings): boolean {
  if (types && !(page.outcome === 'ok' && page.contentType && matchesType(page.contentType, types))) return false
  if (noDup && page.duplicateOf !== undefined) return false
  return !changedOnly || (page.change !== 'same' && page.outcome !== 'skipped')
}
