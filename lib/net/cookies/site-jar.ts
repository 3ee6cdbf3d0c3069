import { domainMatch, pathMatch } from 'tough-cookie'
import type { Target } from '../http/target.js'

const MAX_COOKIES = 180
const MAX_BYTES = 64 * 1024

/** A cookie as it is kept, in memory and as JSON. */
export interface StoredCookie {
  name: string
  value: string
  domain: string
  /** Whether it stays away from the hosts below its domain. */
  hostOnly: boolean
  path: string
  secure: boolean
  /** In milliseconds since 1970. A session cookie has none. */
  expires?: number
}

/** The cookies of one site: what its servers have set, laid over what the user's file has for it. */
export class SiteJar {
  readonly #fromFile: Map<string, StoredCookie>
  /** Least recently changed first. One that has expired stays only to hide one of the file. */
  #fromServers = new Map<string, StoredCookie>()
  /** The texts that this jar last read from the notes and wrote to them. Neither is news. */
  #known: { read?: string; written?: string } = {}

  constructor(fromFile: StoredCookie[] = []) {
    this.#fromFile = byIdentity(fromFile)
  }

  /** About how much memory the servers' cookies take. */
  get bytes(): number {
    return [...this.#fromServers.values()].reduce((sum, cookie) => sum + sizeOf(cookie), 0)
  }

  /** The cookies that go with a request, the longest path first. */
  matching({ origin, path }: Target): StoredCookie[] {
    const [pathname = '/'] = path.split('?', 1)
    const all = this.#fromFile.size === 0 ? this.#fromServers : new Map([...this.#fromFile, ...this.#fromServers])
    return [...all.values()]
      .filter((cookie) => isLive(cookie) && (origin.isSecure || !cookie.secure) && pathMatch(pathname, cookie.path))
      .filter(
        ({ domain, hostOnly }) => domain === origin.hostname || (!hostOnly && domainMatch(origin.hostname, domain)),
      )
      .sort((one, other) => other.path.length - one.path.length)
  }

  /** Takes a cookie from a server. Over the limits, those that changed longest ago go. */
  set(cookie: StoredCookie): void {
    const identity = identityOf(cookie)
    const original = this.#fromFile.get(identity)
    this.#fromServers.delete(identity)
    // A value from the file is a credential, and stays out of the notes even when a server repeats it.
    if (original?.value === cookie.value && isLive(cookie)) this.#fromFile.set(identity, cookie)
    else if (isLive(cookie)) this.#fromServers.set(identity, cookie)
    else if (original) this.#fromServers.set(identity, { ...cookie, value: '' })
    let bytes = this.bytes
    for (const [oldest, evicted] of this.#fromServers) {
      if (this.#fromServers.size <= MAX_COOKIES && bytes <= MAX_BYTES) break
      this.#fromServers.delete(oldest)
      bytes -= sizeOf(evicted)
    }
  }

  /** Takes over what the notes hold for the site, and tells whether it differs from what they held before. */
  read(text: string): boolean {
    if (text === this.#known.read) return false
    if (text !== this.#known.written) this.#fromServers = byIdentity(JSON.parse(text))
    this.#known = { read: text }
    return true
  }

  /** The text for the notes, unless they have it already. */
  unwritten(): string | undefined {
    const text = JSON.stringify([...this.#fromServers.values()])
    if (text === (this.#known.written ?? this.#known.read ?? '[]')) return undefined
    this.#known.written = text
    return text
  }
}

function identityOf({ domain, path, name }: StoredCookie): string {
  return `${domain};${path};${name}`
}

function byIdentity(cookies: StoredCookie[]): Map<string, StoredCookie> {
  return new Map(cookies.map((cookie) => [identityOf(cookie), cookie]))
}

function sizeOf({ name, value, domain, path }: StoredCookie): number {
  return name.length + value.length + domain.length + path.length + 100
}

/** Whether a cookie has not expired. */
export function isLive({ expires }: StoredCookie): boolean {
  return expires === undefined || expires > Date.now()
}
