const EMBEDDED = new Set([
  'apple-touch-icon',
  'apple-touch-icon-precomposed',
  'apple-touch-startup-image',
  'fluid-icon',
  'icon',
  'image_src',
  'manifest',
  'mask-icon',
  'modulepreload',
  'preload',
  'stylesheet',
])

/** These name a server or an endpoint, not a document. */
const NOT_FETCHED = new Set(['dns-prefetch', 'pingback', 'preconnect', 'webmention'])

/** What the `rel` of a `link` element or a `Link` header makes of its target. */
export function roleOf(rel: string): 'asset' | 'canonical' | 'link' | 'none' {
  if (rel.trim() === '') return 'none'
  const relations = rel.toLowerCase().split(/[\t\n\f\r ]+/)
  if (relations.some((relation) => EMBEDDED.has(relation))) return 'asset'
  if (relations.includes('canonical')) return 'canonical'
  return relations.some((relation) => NOT_FETCHED.has(relation)) ? 'none' : 'link'
}
