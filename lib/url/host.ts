/** The longest name that DNS has. */
const MAX_HOST_LENGTH = 253

export function withoutWww(host: string): string {
  return host.startsWith('www.') ? host.slice(4) : host
}

/** The host that a URL is paced by: its name without `www.`, on any port. A URL with no host has its scheme. */
export function paceHostOf({ hostname, protocol }: Pick<URL, 'hostname' | 'protocol'>): string {
  return withoutWww(hostname).replace(/\.$/, '').slice(0, MAX_HOST_LENGTH) || protocol.slice(0, MAX_HOST_LENGTH)
}

/** Whether a URL is http or https. */
export function isWeb(url: string): boolean {
  return url.startsWith('https://') || url.startsWith('http://')
}

/** Whether two URLs are on one site: `www.` and http against https do not count, but an explicit port does. */
export function isSameSite(a: URL, b: URL): boolean {
  const sameKind = a.protocol === b.protocol || (isWeb(a.href) && isWeb(b.href))
  return sameKind && a.port === b.port && withoutWww(a.hostname) === withoutWww(b.hostname)
}

/** Whether a host name is `suffix` or lies under it. The suffix has no leading dot. */
export function isUnder(hostname: string, suffix: string): boolean {
  return hostname === suffix || hostname.endsWith(`.${suffix}`)
}
