import { isIP } from 'node:net'
import { hostname } from 'node:os'

const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/
const LOOPBACK = /^(?:127\.|::1$|::ffff:127\.)/

/**
 * Makes the test for a request's Host header. A site can point a name of its own at our address, and so read the
 * dashboard from a visitor's browser (DNS rebinding), so only names that no site can own pass. Any port passes,
 * since tunnels and containers change it.
 *
 * @param named The host that the dashboard was told to listen on.
 * @param bound The address that it listens on.
 */
export function hostCheck(named: string, bound: string): (header: string | undefined) => boolean {
  const isLocal = LOOPBACK.test(bound)
  const names = ['localhost', named, ...(isLocal ? [] : [hostname()])].map((name) => name.toLowerCase())
  return (header = '') => {
    const [, inBrackets, plain] = HOST_AND_PORT.exec(header.toLowerCase()) ?? []
    const host = inBrackets ?? plain ?? ''
    return names.includes(host) || (isIP(host) !== 0 && (!isLocal || LOOPBACK.test(host)))
  }
}
