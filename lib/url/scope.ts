import { isSameSite, isWeb } from './host.js'
import { foldEscapes } from './key.js'

/** How far from its seed a crawl goes. */
export type ScopeKind = 'path' | 'host' | 'domain' | 'any'

/** Whether `url` lies in the scope of `seed`. */
export type ScopeTest = (url: URL, seed: URL) => boolean

/** Makes the test for one kind of scope. Whatever the kind, a local file stays under its seed's folder. */
export async function scopeTest(kind: ScopeKind): Promise<ScopeTest> {
  const test = kind === 'domain' ? await domainTest() : { path: isUnderPath, host: isSameSite, any: () => true }[kind]
  return (url, seed) => (url.protocol === 'file:' ? isUnderPath(url, seed) : test(url, seed))
}

/** Whether a URL's file name ends in one of `extensions`, which are in lower case and have their dot. */
export function hasExtension({ pathname }: URL, extensions: readonly string[]): boolean {
  const path = pathname.toLowerCase()
  return extensions.some((extension) => path.endsWith(extension))
}

/** Larbin's test for generated pages: level 1 is a `?` or `=`, and level 2 also `cgi`. The host does not count. */
export function looksGenerated({ href, pathname, search }: URL, level: number): boolean {
  if (level === 0) return false
  return href.includes('?') || pathname.includes('=') || (level === 2 && /cgi/i.test(pathname + search))
}

function isUnderPath(url: URL, seed: URL): boolean {
  const folder = seed.pathname.slice(0, seed.pathname.lastIndexOf('/') + 1)
  return isSameSite(url, seed) && foldEscapes(`${url.pathname}/`).startsWith(foldEscapes(folder))
}

async function domainTest(): Promise<ScopeTest> {
  const { getDomain } = await import('tldts')
  const domainOf = ({ hostname }: URL): string => getDomain(hostname, { allowPrivateDomains: true }) ?? hostname
  return (url, seed) => isSameSite(url, seed) || (isWeb(url.href) && domainOf(url) === domainOf(seed))
}
