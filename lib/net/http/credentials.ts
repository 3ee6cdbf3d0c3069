import { LRUCache } from 'lru-cache'
import type { ClientOptions, Credential, Request, ResponseHead } from '../types.js'

const MAX_REMEMBERED = 4096
/** A scheme's name, or a parameter with its quoted or bare value. */
const CHALLENGE_PART = /([\w-]+)(?: ?= ?(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g
const MAX_CHALLENGE = 4096

/** The value of an Authorization header for `user:password`. */
export function basic(userAndPassword: string): string {
  const pair = userAndPassword.includes(':') ? userAndPassword : `${userAndPassword}:`
  return `Basic ${Buffer.from(pair).toString('base64')}`
}

/** Chooses the password for a request, and learns from challenges which realm a folder is in. */
export class Credentials {
  readonly #user?: string
  readonly #list: Credential[]
  readonly #realmOfFolder = new LRUCache<string, string>({ maxSize: MAX_REMEMBERED, sizeCalculation: () => 1 })
  /** The realms that a URL has asked for, the latest last. None is answered twice, so nothing loops. */
  readonly #realmsOfUrl = new LRUCache<string, string[]>({ maxSize: MAX_REMEMBERED, sizeCalculation: () => 1 })

  constructor({ user, credentials = [] }: ClientOptions) {
    this.#user = user
    this.#list = credentials
  }

  /** The Authorization header. A seed's own password comes first, then the list, then the crawl's `user`. */
  headerFor({ url, trusted, user }: Request): string | undefined {
    if (user !== undefined) return basic(user)
    if (this.#list.length > 0) {
      const listed = this.#listed(url, this.#realmOf(url)) ?? this.#listed(url, undefined)
      if (listed) return listed
    }
    return trusted && this.#user !== undefined ? basic(this.#user) : undefined
  }

  /** Learns from a 401, and tells whether asking again would send a password that has not been tried. */
  learn(request: Request, head: ResponseHead, sent: string | undefined): boolean {
    const { url } = request
    const realm = realmIn(head.headers['www-authenticate'] ?? '')
    const asked = this.#realmsOfUrl.get(url) ?? []
    if (realm === undefined || asked.includes(realm) || !this.#listed(url, realm)) return false
    this.#realmsOfUrl.set(url, [...asked, realm])
    this.#realmOfFolder.set(folderOf(url), realm)
    return this.headerFor(request) !== sent
  }

  #listed(url: string, realm: string | undefined): string | undefined {
    const found = this.#list.find((credential) => credential.realm === realm && matches(credential.url, url))
    return found && basic(`${found.user}:${found.password}`)
  }

  /** As in RFC 7617, a challenge holds for everything in and below the folder of its URL. */
  #realmOf(url: string): string | undefined {
    let realm = this.#realmsOfUrl.get(url)?.at(-1)
    for (let folder = folderOf(url); realm === undefined && folder !== ''; folder = folderOf(folder.slice(0, -1))) {
      realm = this.#realmOfFolder.get(folder)
    }
    return realm
  }
}

function folderOf(url: string): string {
  const query = url.indexOf('?')
  return url.slice(0, url.lastIndexOf('/', query < 0 ? url.length : query) + 1)
}

/** The realm of the Basic challenge in a WWW-Authenticate header. */
function realmIn(challenges: string): string | undefined {
  let scheme = ''
  for (const [, name = '', quoted, bare] of challenges.slice(0, MAX_CHALLENGE).matchAll(CHALLENGE_PART)) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare
    if (value === undefined) scheme = name.toLowerCase()
    else if (scheme === 'basic' && name.toLowerCase() === 'realm') return Buffer.from(value, 'latin1').toString()
  }
  return undefined
}

/** The origin has to match as a whole, so that `https://example.com` is no prefix of `https://example.com.evil.test`. */
function matches(pattern: string | RegExp, url: string): boolean {
  if (pattern instanceof RegExp) return url.search(pattern) >= 0
  const [wantedOrigin, wantedPath] = splitOrigin(pattern.includes('://') ? pattern : `https://${pattern}`)
  const [origin, path] = splitOrigin(url)
  return fits(wantedOrigin, origin) && fits(`${wantedPath}*`, path)
}

function splitOrigin(url: string): [origin: string, path: string] {
  const slash = url.indexOf('/', url.indexOf('://') + 3)
  const origin = (slash < 0 ? url : url.slice(0, slash)).toLowerCase()
  return [origin.replace(origin.startsWith('https:') ? /:443$/ : /:80$/, ''), slash < 0 ? '' : url.slice(slash)]
}

/** Whether the whole text fits a pattern in which `*` stands for anything. */
function fits(pattern: string, text: string): boolean {
  const [first = '', ...parts] = pattern.split('*')
  const last = parts.pop()
  if (last === undefined) return text === first
  let at = first.length
  for (const part of parts) {
    const found = text.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length
}
