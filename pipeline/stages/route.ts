import { defined } from '../fetch/page.js'
import { readResponse } from '../fetch/read.js'
import type { Page, Stage } from '../items.js'
import type { Run } from '../run.js'
import { pageTicket } from '../ticket.js'

/**
 * Sends each body through the converters that lead from its type to what is wanted, and puts the results on the
 * page: `title`, `links`, `assets`, and on request `text`, `markdown` and `data`. It also marks repeated content.
 *
 * @example
 * const run = await openRun({ with: ['markdown'], converters: [{ from: 'application/pdf', to: 'text/plain', convert }] })
 */
export function route(run: Run): Stage<Page, Page> {
  return async function* (pages) {
    for await (const page of pages) {
      const { visit } = pageTicket(page)
      const isSitemap = visit.job?.kind === 'sitemap'
      const { nofollow, listsSitemaps, ...fields } = await readResponse(
        run.router,
        page,
        visit.response ?? {},
        isSitemap,
      )
      visit.nofollow = nofollow
      visit.listsSitemaps = listsSitemaps
      const duplicateOf = await earlierUrlOf(run, page)
      run.tally.stages.route++
      yield { ...page, ...defined({ duplicateOf, ...fields }) }
    }
  }
}

/** The first URL that had the same content, if that was another. */
async function earlierUrlOf(
  { store }: Run,
  { url, outcome, fingerprint, truncated }: Page,
): Promise<string | undefined> {
  if (outcome !== 'ok' || fingerprint === undefined || truncated) return undefined
  const first = await store.notes.claim(`content:${fingerprint}`, url)
  return first === url ? undefined : first
}
