import { isIP } from 'node:net'
import { headerProblem } from '../../lib/net/header-rules.js'
import type { Credential, ProtocolHandler } from '../../lib/net/types.js'
import type { Job } from '../items.js'
import { type Kind, listOf, pairsOf, programmed, size, text } from './kind.js'

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
const MAX_FILTER_BYTES = 2e9

type JobTest = (job: Job) => boolean

export const path: Kind<string> = text('a path', (given) => (given.includes('\0') ? undefined : given))

export const state: Kind<string> = {
  ...text('a folder, or a redis:// or rediss:// URL', (given) =>
    /^(?!rediss?:)[a-z]{2,}:\/\//i.test(given) ? undefined : given,
  ),
  secret: true,
}

export const headerValue: Kind<string> = text('one line of Latin-1 text', (value) =>
  headerProblem('x', value) ? undefined : value,
)

export const method: Kind<string> = text('a method such as GET or HEAD', (name) =>
  TOKEN.test(name) && !/^connect$/i.test(name) ? name.toUpperCase() : undefined,
)

export const login: Kind<string> = {
  ...text('USER:PASSWORD', (given) => (given.includes(':') ? given : undefined)),
  secret: true,
}

export const proxy: Kind<string> = { ...text('the URL of a proxy'), secret: true }

export const headers: ReturnType<typeof pairsOf> = {
  ...pairsOf(
    '"Name: value", with no line break',
    /^([^:]+):(.*)$/s,
    (name, value) => (headerProblem(name, value) ? undefined : [name.toLowerCase(), value]),
    (first, second, name) => `${first}${name === 'cookie' ? ';' : ','} ${second}`,
  ),
  secret: true,
}

export const resolutions = pairsOf('HOST:ADDRESS, where HOST may be *', /^([^:]+):(.*)$/, (name, value) => {
  const host = name === '*' ? name : hostOf(name)
  const ip = value.replace(/^\[(.*)\]$/, '$1')
  return host && isIP(ip) ? [host, ip] : undefined
})

export const aliases = pairsOf('HOST=HOST', /^([^=]+)=(.*)$/, (name, value) => {
  const [from, to] = [hostOf(name), hostOf(value)]
  return from && to ? [from, to] : undefined
})

export const selectors = pairsOf('NAME=CSS or NAME=CSS@attribute', /^([^=[\]]+)=(.*)$/s, (name, selector) =>
  name && selector ? [name, selector] : undefined,
)

export const suffixes = listOf(
  text('a domain such as .fr or example.com', (name) => hostOf(name.replace(/^\*?\./, ''))),
)

export const extensions = listOf(
  text('an extension such as .pdf', (name) =>
    /^\*?\.?([^/*?.][^/*?]*)$/.exec(name)?.[1]?.toLowerCase().replace(/^/, '.'),
  ),
)

export const mediaTypes = listOf(
  text('a media type such as application/pdf or image/*', (type) =>
    /^[\w.+*-]+\/[\w.+*-]+$/.test(type) ? type.toLowerCase() : undefined,
  ),
)

export const patterns = listOf<string | RegExp | JobTest, RegExp | JobTest>(
  { expects: 'a regular expression or a function', flagExpects: 'a regular expression', check: patternOf },
  { commas: false },
)

/** The size comes out in bytes, so that one size has one spelling. */
export const seenTable: Kind<'exact' | `bits:${string}`> = {
  expects: 'exact, or bits:SIZE with a size such as 8MB, up to 2GB',
  check(value) {
    if (value === 'exact') return value
    const bytes = size.check(/^bits:(.*)/.exec(`${value}`)?.[1] ?? '')
    return bytes && bytes <= MAX_FILTER_BYTES ? `bits:${bytes}` : undefined
  },
}

export const nameServers = listOf(
  text('an address, with or without a port', (server) =>
    isIP(server) || isIP(/^\[?(.*?)\]?:\d{1,5}$/.exec(server)?.[1] ?? '') ? server : undefined,
  ),
)

export const credentials: Kind<Credential[]> = {
  ...programmed('a list of { url, realm?, user, password }', (list) => Array.isArray(list) && list.every(isCredential)),
  secret: true,
}

export const protocols: Kind<Record<string, ProtocolHandler>> = programmed(
  'an object with a function for each scheme',
  (handlers) =>
    typeof handlers === 'object' &&
    Object.entries(handlers).every(
      ([scheme, handler]) => /^[a-z][a-z\d+.-]*$/.test(scheme) && typeof handler === 'function',
    ),
)

function isCredential(credential: Credential | null): boolean {
  const { url, realm = '', user, password } = credential ?? {}
  return (
    (url instanceof RegExp || typeof url === 'string') &&
    [realm, user, password].every((part) => typeof part === 'string')
  )
}

function patternOf(value: string | RegExp | JobTest): RegExp | JobTest | undefined {
  if (typeof value === 'function') return value
  // With g or y, a RegExp remembers where it last matched.
  if (value instanceof RegExp) return new RegExp(value.source, value.flags.replace(/[gy]/g, ''))
  try {
    return typeof value === 'string' ? new RegExp(value) : undefined
  } catch {
    return undefined
  }
}

/** A host as URLs spell it: in lower case and in ASCII, with its port if it has one. */
function hostOf(name: string): string | undefined {
  const url = URL.parse(name.includes('://') ? name : `http://${name}`)
  return url && url.href === `${url.origin}/` ? url.host : undefined
}
