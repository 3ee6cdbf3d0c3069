import { parseContentType } from '../../lib/formats/media-type.js'
import type { Reading, Router } from '../../lib/formats/router.js'
import type { Response } from '../../lib/net/types.js'
import type { Page } from '../items.js'

/** Runs the converters on a response. Of a page that is not ok, only the body itself is of interest. */
export async function readResponse(router: Router, page: Page, response: Response, sitemap = false): Promise<Reading> {
  const { head, body } = response
  if (!head || (page.outcome !== 'ok' && !body)) return {}
  const { url, contentType: type = 'application/octet-stream', truncated = false } = page
  const { headers } = head
  const { charset } = parseContentType(headers['content-type'])
  const bytes = sitemap || router.wants(type) || router.mayBeSitemap(type, url) ? await body?.bytes() : undefined
  const reading = await router.read({ url, type, charset, headers, bytes, sitemap, truncated })
  if (page.outcome === 'ok') return { ...reading, error: page.error ?? reading.error }
  return { charset: reading.charset, body: reading.body, bodyEncoding: reading.bodyEncoding }
}
