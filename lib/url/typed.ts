const HAS_SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(?:[/?#]|$))/i
const LOGIN = /^[^\s/@:]+:[^\s/@]*@/
/** Schemes that are followed by an address with an @ in it, and so look like a login. */
const ADDRESS_SCHEME = /^(?:mailto|sips?|xmpp):/i
const HOST_WITH_PORT = /^[^/?#]+:\d+(?:[/?#]|$)/
const NUMERIC_HOST = /^(?:(?:\d{1,3}\.){3}\d{1,3}|\[[\da-f:.]+\])(?:[:/?#]|$)/i
const DOMAIN = /^localhost$|^[^.].*\.[a-z][a-z\d-]+\.?$/

/** A URL as a person typed it. */
export interface TypedUrl {
  url: URL
  /** It had no scheme, and https is a guess. */
  guessed: boolean
}

/** Reads an absolute URL, or one like `example.com/x` whose start can only be a host. */
export function parseTyped(text: string): TypedUrl | undefined {
  const typed = text.trim()
  const hasLogin = LOGIN.test(typed) && !ADDRESS_SCHEME.test(typed)
  const guessed = hasLogin || !HAS_SCHEME.test(typed)
  const rest = typed.replace(/^\/\//, '')
  const url = URL.parse(guessed ? `https://${rest}` : typed)
  if (!url) return undefined
  return !guessed || startsWithHost(rest.replace(LOGIN, ''), url) ? { url, guessed } : undefined
}

function startsWithHost(text: string, url: URL): boolean {
  if (/^[/\\]|^[^/?#]*@/.test(text)) return false
  return DOMAIN.test(url.hostname) || NUMERIC_HOST.test(text) || (HOST_WITH_PORT.test(text) && /^[a-z]/i.test(text))
}

/** Takes the fragment and the login off a URL, and gives the login as `user:password`. */
export function strip(url: URL): string | undefined {
  if (url.href.includes('#')) url.hash = ''
  if (!url.username && !url.password) return undefined
  const login = `${percentDecoded(url.username)}:${percentDecoded(url.password)}`
  url.username = ''
  url.password = ''
  return login
}

/** Text that was meant as a URL, without what may be a password in it. */
export function withoutLogin(text: string): string {
  return text.replace(/^(?:(\s*[a-z][a-z\d+.-]*:\/\/)|(?!\s*mailto:)[^\s/@:]*:).*@/is, '$1')
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
