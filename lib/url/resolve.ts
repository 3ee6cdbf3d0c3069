import { encodeQuery } from '../formats/charset-tables.js'

/** The caches are emptied when they hold about this many bytes. */
const MAX_CACHE_BYTES = 24_000_000
const ENTRY_BYTES = 64
const MAX_CACHED_HREF_LENGTH = 2048
/** Each relative link repeats the base, so a small page could otherwise grow into gigabytes of URLs. */
const MAX_RESOLVED_LENGTH = 128_000_000
/** Stands for an href that leads nowhere. */
const DROPPED = ''

const SCHEME = /^[a-z][a-z\d+.-]*:/i
/** These take their path from the page, so they differ among the pages of a folder. */
const KEEPS_PATH = /^(?:[a-z][a-z\d+.-]*:)?(?:[?#]|$)/i
/** A path and a query in which the URL parser escapes nothing. */
const PLAIN = /^[\w.~!$&()*+,;=@%/-]+(?:\?[\w.~!$&()*+,;=@%/:?-]*)?$/
const HOST_OR_DOT_SEGMENT = /^\/\/|(?:^|\/)\.|%2e/i

/** A base URL, taken apart once for all its links. */
interface Base {
  /** Without fragment or credentials. */
  href: string
  protocol: string
  /** Up to the slash that starts the path. */
  root: string
  /** Up to the last slash of the path. */
  folder: string
  charset: string
}

/**
 * Turns the hrefs of pages into absolute URLs, as a browser does. The pages of a site repeat their links, so it
 * remembers the answers for each folder, and gives out one string object for each URL.
 */
export class LinkResolver {
  readonly #answers = new Map<string, Map<string, string>>()
  readonly #urls = new Map<string, string>()
  #cacheBytes = 0

  /**
   * The URLs that the hrefs lead to: unique, in order, without fragments or credentials, and sharing no memory with
   * the hrefs. Only http, https and the base's own scheme are kept, and bad hrefs are dropped.
   *
   * @param charset The page's charset, in which a query is encoded.
   * @throws RangeError when the URLs would take over 128 MB.
   */
  resolveAll(hrefs: Iterable<string>, baseUrl: string, charset = 'utf-8'): string[] {
    const base = parseBase(baseUrl, charset)
    if (this.#cacheBytes > MAX_CACHE_BYTES) this.#forget()
    const inFolder = this.#answersFor(base.folder, charset)
    const onSite = this.#answersFor(base.root, charset)
    const urls = new Set<string>()
    let resolvedLength = 0
    for (const written of hrefs) {
      const href = withoutFragment(written)
      const answers = ignoresFolder(href) ? onSite : inFolder
      let url = href === '' ? base.href : answers.get(href)
      if (url === undefined) {
        url = this.#learn(href, base, answers)
        resolvedLength += url.length
        if (resolvedLength > MAX_RESOLVED_LENGTH) throw new RangeError('The links of this page take over 128 MB')
      }
      if (url !== DROPPED) urls.add(url)
    }
    return [...urls]
  }

  #learn(href: string, base: Base, answers: Map<string, string>): string {
    const cleaned = clean(href)
    const resolved = joinPlain(cleaned, base) ?? parseLink(cleaned, base)
    const url = this.#intern(resolved)
    if (href.length <= MAX_CACHED_HREF_LENGTH && !KEEPS_PATH.test(cleaned)) {
      answers.set(copyOf(href), url)
      this.#cacheBytes += ENTRY_BYTES + href.length
    }
    return url
  }

  #intern(url: string): string {
    const known = this.#urls.get(url)
    if (known !== undefined) return known
    const copy = copyOf(url)
    this.#urls.set(copy, copy)
    this.#cacheBytes += ENTRY_BYTES + url.length
    return copy
  }

  #answersFor(folder: string, charset: string): Map<string, string> {
    const key = `${charset} ${folder}`
    let answers = this.#answers.get(key)
    if (!answers) {
      answers = new Map()
      this.#answers.set(key, answers)
      this.#cacheBytes += 4 * ENTRY_BYTES + key.length
    }
    return answers
  }

  #forget(): void {
    this.#answers.clear()
    this.#urls.clear()
    this.#cacheBytes = 0
  }
}

/**
 * Where a `Location` header points, in any scheme, without fragment or credentials. It is undefined if invalid.
 *
 * @param value The header, read as Latin-1.
 */
export function resolveLocation(value: string, base: string): string | undefined {
  const url = URL.parse(escapeRawBytes(value), base)
  return url ? bareHref(url) : undefined
}

/** Percent-encodes the bytes over ASCII of a header that was read as Latin-1, so that they go back as they came. */
export function escapeRawBytes(header: string): string {
  return header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
}

/** An invalid base leaves only the absolute links. */
function parseBase(text: string, charset: string): Base {
  const url = URL.parse(text)
  if (!url) return { href: DROPPED, protocol: '', root: '', folder: '', charset }
  const href = bareHref(url)
  const queryStart = href.indexOf('?')
  const pathEnd = queryStart < 0 ? href.length : queryStart
  const folder = href.slice(0, href.lastIndexOf('/', pathEnd) + 1)
  // In other schemes, even a path from the root can depend on the folder, as on the drive of `file:///C:/`.
  const root = isWeb(url.protocol) ? href.slice(0, pathEnd - url.pathname.length + 1) : folder
  return { href, protocol: url.protocol, root, folder, charset }
}

/** The quick way for most relative links. It is undefined for one that needs the URL parser. */
function joinPlain(href: string, { protocol, root, folder }: Base): string | undefined {
  if (!isWeb(protocol) || !PLAIN.test(href)) return undefined
  let start = 0
  let folderEnd = folder.length
  for (; href.startsWith('../', start); start += 3) {
    if (folderEnd > root.length) folderEnd = folder.lastIndexOf('/', folderEnd - 2) + 1
  }
  const rest = href.slice(start)
  if (HOST_OR_DOT_SEGMENT.test(rest)) return undefined
  return href[0] === '/' ? root + href.slice(1) : folder.slice(0, folderEnd) + rest
}

function parseLink(href: string, base: Base): string {
  const protocol = SCHEME.exec(href)?.[0].toLowerCase() ?? base.protocol
  if (!isWeb(protocol) && protocol !== base.protocol) return DROPPED
  const url = URL.parse(withEncodedQuery(href, base.charset), base.href || undefined)
  return url ? bareHref(url) : DROPPED
}

function withEncodedQuery(href: string, charset: string): string {
  if (charset === 'utf-8') return href
  return href.replace(/\?[^#]*/, (query) => (/[^ -~]/.test(query) ? encodeQuery(query, charset) : query))
}

function bareHref(url: URL): string {
  if (url.username || url.password) {
    url.username = ''
    url.password = ''
  }
  const hash = url.href.indexOf('#')
  return hash < 0 ? url.href : url.href.slice(0, hash)
}

/** After white space the `#` stays, or that space would be trimmed as if it ended the href. */
function withoutFragment(href: string): string {
  const hash = href.indexOf('#')
  if (hash < 0) return href
  return href.slice(0, isBlank(href, hash - 1) ? hash + 1 : hash)
}

/** Drops what the URL parser drops: blanks at both ends, and tabs and line breaks anywhere. */
function clean(href: string): string {
  let start = 0
  let end = href.length
  while (isBlank(href, start)) start++
  while (end > start && isBlank(href, end - 1)) end--
  return href.slice(start, end).replace(/[\t\n\r]/g, '')
}

function isBlank(text: string, at: number): boolean {
  return text.charCodeAt(at) <= 0x20
}

function ignoresFolder(href: string): boolean {
  return href[0] === '/' || (href[0] === 'h' && /^https?:\/\//.test(href))
}

function isWeb(protocol: string): boolean {
  return protocol === 'http:' || protocol === 'https:'
}

/** A flat copy. A slice would keep the whole text that it came from alive. */
function copyOf(text: string): string {
  return [text.slice(0, 1), text.slice(1)].join('')
}
