import type { Payload } from './chain/payload.js'
import { type Conversion, resolveOutline } from './chain/step.js'
import { SITEMAP_URLS, tooManyUrls } from './sitemap.js'
import type { ResolvedOutline } from './types.js'

/** A line that begins with a URL, perhaps in quotes. What follows a tab is another column. */
const URL_LINE = /^[ \t\u00A0\uFEFF"']*(https?:\/\/[^\t\r\n"]+)/gim

/** Reads a list with one absolute URL on each line. Other lines are passed over. */
export function outlineTextSitemap(payload: Payload, { resolver, report }: Conversion): ResolvedOutline {
  const text = payload.text()
  const wholeLines = payload.truncated
    ? text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'), 0))
    : text
  const links: string[] = []
  for (const [, url = ''] of wholeLines.matchAll(URL_LINE)) {
    if (links.length === SITEMAP_URLS) {
      report(tooManyUrls())
      break
    }
    links.push(url.trim())
  }
  return resolveOutline({ links }, payload.url, resolver)
}
