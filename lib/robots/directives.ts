/** How much of a robots.txt is read. RFC 9309 asks for at least 500 KiB. */
export const ROBOTS_BYTES = 512 * 1024

type Field = 'user-agent' | 'allow' | 'disallow' | 'crawl-delay' | 'sitemap'

/** A line of a robots.txt that we know. */
export interface Directive {
  field: Field
  /** One character for each byte, so that a path in any encoding keeps its octets. */
  value: string
}

/** By name without dashes or spaces. A site that misspells Disallow still means it. */
const FIELDS: ReadonlyMap<string, Field> = new Map([
  ['useragent', 'user-agent'],
  ['allow', 'allow'],
  ['crawldelay', 'crawl-delay'],
  ['sitemap', 'sitemap'],
  ...['disallow', 'disalow', 'dissallow', 'dissalow', 'diasllow', 'disallaw', 'desallow'].map(
    (name) => [name, 'disallow'] as const,
  ),
])

const NAME_AND_COLON = /^([a-z][a-z \t_-]{0,30}):(.*)/i
const TWO_WORDS = /^([a-z-]+)[ \t]+([^ \t]+)$/i
const WHOLE_OR_BROKEN_BOM = /^\xef(\xbb\xbf?)?/

/** The lines that we know, in order. */
export function* directivesOf(bytes: Uint8Array): Generator<Directive> {
  const lines = octetsOf(bytes.subarray(0, ROBOTS_BYTES)).split(/[\r\n]+/)
  // Half of a path would forbid or allow more than the whole.
  if (bytes.length >= ROBOTS_BYTES) lines.pop()
  for (const line of lines) {
    const content = trim(line.split('#', 1)[0] ?? '')
    const [, name = '', value = ''] = NAME_AND_COLON.exec(content) ?? TWO_WORDS.exec(content) ?? []
    const field = FIELDS.get(name.toLowerCase().replace(/[^a-z]/g, ''))
    if (field) yield { field, value: trim(value) }
  }
}

function octetsOf(bytes: Uint8Array): string {
  const utf16 =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff && 'utf-16be'
  const utf8 = utf16 ? Buffer.from(new TextDecoder(utf16).decode(bytes)) : Buffer.from(bytes)
  return utf8.toString('latin1').replace(WHOLE_OR_BROKEN_BOM, '')
}

/** The built-in trim also takes 0xA0, which is the last byte of `à` in UTF-8. */
function trim(octets: string): string {
  let start = 0
  let end = octets.length
  while (start < end && octets.charCodeAt(start) <= 0x20) start++
  while (end > start && octets.charCodeAt(end - 1) <= 0x20) end--
  return octets.slice(start, end)
}
