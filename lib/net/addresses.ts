import { isIP } from 'node:net'

/** An address as its eight 16-bit groups. IPv4 takes its mapped form, `::ffff:a.b.c.d`. */
export function groupsOf(address: string): number[] | undefined {
  const bare = unbracket(address).replace(/%.*/s, '')
  const family = isIP(bare)
  if (family === 0) return undefined
  const parse = (text = ''): number[] => (text ? text.split(':').flatMap(parseGroup) : [])
  const [left, right] = (family === 4 ? `::ffff:${bare}` : bare).split('::')
  const [head, tail] = [parse(left), parse(right)]
  return [...head, ...new Array<number>(8 - head.length - tail.length).fill(0), ...tail]
}

function parseGroup(group: string): number[] {
  if (!group.includes('.')) return [Number.parseInt(group, 16)]
  const [a = 0, b = 0, c = 0, d = 0] = group.split('.').map(Number)
  return [a * 256 + b, c * 256 + d]
}

function bitsOf(address: string): bigint | undefined {
  return groupsOf(address)?.reduce((bits, group) => (bits << 16n) | BigInt(group), 0n)
}

/** Whether an address lies in a range such as `10.0.0.0/8`. A range without a length is one address. */
export function isInRange(address: string, range: string): boolean {
  const bits = bitsOf(address)
  return bits !== undefined && within(bits, [range])
}

function within(bits: bigint, ranges: string[]): boolean {
  return ranges.some((range) => {
    const [first = '', length] = range.split('/')
    const width = first.includes(':') ? 128 : 32
    const free = width - Number.parseInt(length ?? `${width}`, 10)
    const base = bitsOf(first)
    return base !== undefined && free >= 0 && (bits ^ base) >> BigInt(free) === 0n
  })
}

const IPV4 = '::ffff:0:0/96'
const NAT64 = '64:ff9b::/96'
const SIX_TO_FOUR = '2002::/16'
const GLOBAL_IPV6 = '2000::/3'
const LOOPBACK = ['127.0.0.0/8', '::1']
const NOT_PUBLIC = [
  '0.0.0.0/8', // this host
  '10.0.0.0/8',
  '100.64.0.0/10', // carrier-grade NAT
  '127.0.0.0/8',
  '169.254.0.0/16', // link-local, with the clouds' metadata services
  '172.16.0.0/12',
  '192.0.0.0/24', // protocol assignments
  '192.168.0.0/16',
  '198.18.0.0/15', // benchmarks
  '224.0.0.0/3', // multicast, reserved and broadcast
  '2001::/32', // Teredo, which tunnels to an IPv4 address
]

/** Replaces an IPv6 address that only carries an IPv4 one by that one. */
function unwrap(bits: bigint): bigint {
  const mapped = (ipv4: bigint): bigint => (0xffffn << 32n) | (ipv4 & 0xffff_ffffn)
  if (within(bits, [NAT64])) return mapped(bits)
  return within(bits, [SIX_TO_FOUR]) ? mapped(bits >> 80n) : bits
}

/** Whether an IP address is loopback, private, link-local or otherwise off the public internet. A name is not. */
export function isPrivateAddress(address: string): boolean {
  const written = bitsOf(address)
  if (written === undefined) return false
  const bits = unwrap(written)
  return within(bits, NOT_PUBLIC) || !within(bits, [IPV4, GLOBAL_IPV6])
}

/** Whether an IP address is one of this machine's loopback addresses. A name is not. */
export function isLoopback(address: string): boolean {
  const bits = bitsOf(address)
  return bits !== undefined && within(bits, LOOPBACK)
}

/** A host without the brackets that a URL puts round an IPv6 address. */
export function unbracket(host: string): string {
  return host.startsWith('[') && host.endsWith(']') ? host.slice(1, -1) : host
}

/** `HOST:PORT`, with an IPv6 address in brackets. */
export function hostAndPort(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`
}
