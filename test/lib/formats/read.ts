// Reads a body as a crawl would, without a server.
import { Router } from '../../../lib/formats/router.js'

export const ORIGIN = 'http://site.test'

export function read(body, { url = `${ORIGIN}/dir/page`, type = 'text/html', ...rest } = {}) {
  const { charset, headers = {}, sitemap = false, truncated = false, ...options } = rest
  const bytes = body === undefined ? undefined : Buffer.from(body)
  return new Router({ agent: 'millrace', ...options }).read({ url, type, charset, headers, bytes, sitemap, truncated })
}

export const urls = (...paths) => paths.map((path) => ORIGIN + path)
export const urlset = (...locs) =>
  `<urlset>${locs
    .flat()
    .map((loc) => `<url><loc>${loc}</loc></url>`)
    .join('')}</urlset>`
