import type { LinkResolver } from '../../url/resolve.js'
import { decode } from '../charset.js'
import type { ResolvedOutline } from '../types.js'
import { asBuffer } from './ascii.js'
import { scanHtml } from './scan.js'

/** What the outline needs to know beside the bytes. */
export interface HtmlPage {
  url: string
  /** As `charsetOf` names it. */
  charset: string
  /** The crawler's product token in lower case, for `<meta name=millrace>`. */
  agent: string
}

const MAX_TITLE_LENGTH = 2048
/** Every relative link repeats the base, so a longer one is ignored. */
const MAX_BASE_LENGTH = 4096
const MAX_SRCDOC_DEPTH = 3

/** The title, links, assets and robots directives of an HTML page, as a browser without scripts reads it. */
export function outlineHtml(bytes: Uint8Array, page: HtmlPage, resolver: LinkResolver): ResolvedOutline {
  // In other charsets, a byte that looks like `<` or `"` may be half of a character.
  const utf8 = page.charset === 'utf-8' ? asBuffer(bytes) : Buffer.from(decode(bytes, page.charset))
  return outlineDocument(utf8, page, resolver, 0)
}

function outlineDocument(utf8: Buffer, page: HtmlPage, resolver: LinkResolver, depth: number): ResolvedOutline {
  const found = scanHtml(utf8, page.agent)
  const base = baseOf(found.base, page.url)
  for (const html of depth < MAX_SRCDOC_DEPTH ? found.inlinePages : []) {
    const inline = outlineDocument(
      Buffer.from(html),
      { ...page, url: base ?? '', charset: 'utf-8' },
      resolver,
      depth + 1,
    )
    for (const link of inline.links) found.links.push(link)
    for (const asset of inline.assets) found.assets.push(asset)
  }

  const resolve = (hrefs: string[]): string[] =>
    base === undefined
      ? resolver.resolveAll(hrefs.filter(isAbsolute), page.url, page.charset)
      : resolver.resolveAll(hrefs, base, page.charset)
  const outline: ResolvedOutline = { links: resolve(found.links), assets: resolve(found.assets) }
  const title = found.title && tidyTitle(found.title)
  const [canonical] = found.canonical === undefined ? [] : resolve([found.canonical])
  if (title) outline.title = title
  if (canonical) outline.canonical = canonical
  if (found.noindex) outline.noindex = true
  if (found.nofollow) outline.nofollow = true
  return outline
}

/**
 * What relative URLs resolve against. It is undefined when `base` names a scheme that the page may not lead to, so
 * that a page from the web cannot point at `file:`.
 */
function baseOf(href: string | undefined, pageUrl: string): string | undefined {
  const base = href === undefined ? null : URL.parse(href, pageUrl || undefined)
  if (!base || base.href.length > MAX_BASE_LENGTH || /^(?:data|javascript):$/.test(base.protocol)) return pageUrl
  return /^https?:$/.test(base.protocol) || pageUrl.startsWith(base.protocol) ? base.href : undefined
}

function isAbsolute(href: string): boolean {
  return URL.parse(href) !== null
}

function tidyTitle(text: string): string {
  const title = text.replace(/[\t\n\f\r ]+/g, ' ').replace(/^ | $/g, '')
  const cut = title.slice(0, MAX_TITLE_LENGTH).replace(/[\ud800-\udbff]$/, '')
  // A slice would keep all of the text alive.
  return Buffer.from(cut).toString()
}
