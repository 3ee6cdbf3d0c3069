import { parseContentType } from '../../lib/formats/media-type.js'
import { defined } from '../fetch/page.js'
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
      const routed = await read(run, page)
      run.tally.stages.route++
      yield routed
    }
  }
}

async function read({ options, router, store }: Run, page: Page): Promise<Page> {
  const { visit } = pageTicket(page)
  const { head, body } = visit.response ?? {}
  if (!head || (page.outcome !== 'ok' && !body)) return page

  const { url, contentType: type = 'application/octet-stream', fingerprint, truncated = false } = page
  const sitemap = visit.job?.kind === 'sitemap'
  const wantsBody = options.with?.includes('body')
  const isRead =
    wantsBody || (page.outcome === 'ok' && (sitemap || router.wants(type) || router.mayBeSitemap(type, url)))
  const { headers } = head
  const { charset } = parseContentType(headers['content-type'])
  const bytes = isRead ? await body?.bytes() : undefined
  const reading = await router.read({ url, type, charset, headers, bytes, sitemap, truncated })
  const { nofollow, listsSitemaps, error, ...fields } = reading
  if (page.outcome !== 'ok') {
    return { ...page, ...defined({ charset: fields.charset, body: fields.body, bodyEncoding: fields.bodyEncoding }) }
  }
  visit.nofollow = nofollow
  visit.listsSitemaps = listsSitemaps
  const first = fingerprint && !truncated ? await store.notes.claim(`content:${fingerprint}`, url) : url
  return {
    ...page,
    ...defined({ error: page.error ?? error, duplicateOf: first === url ? undefined : first, ...fields }),
  }
}
