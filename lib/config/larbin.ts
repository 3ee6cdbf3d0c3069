import { quote, Values, type Word, Words } from './larbin-words.js'
import { nearest } from './nearest.js'
import type { Config } from './types.js'

/** An array adds to what earlier keys gave, and undefined turns an option off. */
type Settings = Record<string, string | number | boolean | string[] | undefined>

/** Larbin's keys, and what each sets. */
const KEYS = Object.entries<(values: Values) => Settings>({
  From: (values) => ({ from: values.text('an e-mail address') }),
  UserAgent: (values) => ({ userAgent: values.text('a name') }),
  httpPort: (values) => ({ dashboard: values.port() || undefined }),
  inputPort: (values) => ({ listen: values.port() || undefined }),
  pagesConnexions: (values) => ({ concurrency: values.count(1) }),
  dnsConnexions: (values) => ({ dnsConcurrency: values.count(1) }),
  depthInSite: (values) => ({ depth: values.count(0), depthBySite: true }),
  noExternalLinks: () => ({ scope: 'host' }),
  waitDuration: (values) => ({ delayMs: Math.round(values.seconds() * 1000) }),
  proxy: (values) => ({ proxy: proxyUrl(values.text('a host and a port'), values.port()) }),
  startUrl: (values) => ({ seeds: [values.text('a URL')] }),
  limitToDomain: (values) => ({ domains: values.list() }),
  forbiddenExtensions: (values) => ({ skipExt: values.list() }),
}).map(([name, read]) => ({ name, read }))

/** Reads Larbin's config file into the library's keys. */
export function parseLarbinConfig(text: string, name: string, warn: (message: string) => void): Config {
  const words = new Words(text, name, (word) => keyOf(word) !== undefined)
  // A file without settings must not widen the crawl to the whole web.
  const settings: Settings = words.isEmpty ? {} : { scope: 'any' }
  for (let word = words.next(); word; word = words.next()) {
    const key = keyOf(word.text)
    if (!key) throw words.error(word, `unknown key ${quote(word)}. ${adviceOn(word)}`)
    const given = key.read(new Values(words, word))
    if (Object.keys(given).some((option) => overrides(option, settings))) {
      warn(`${words.placeOf(word)}: ${key.name} is set again, and the last value counts`)
    }
    merge(settings, given)
  }
  const { seeds, ...options } = settings
  const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : value !== undefined)
  return {
    options: Object.fromEntries(Object.entries(options).filter(([, value]) => isSet(value))),
    seeds: Array.isArray(seeds) ? seeds : [],
  }
}

function overrides(option: string, settings: Settings): boolean {
  return option !== 'scope' && option in settings && !Array.isArray(settings[option])
}

function merge(settings: Settings, given: Settings): void {
  for (const [option, value] of Object.entries(given)) {
    const earlier = settings[option]
    if (Array.isArray(earlier) && Array.isArray(value)) for (const item of value) earlier.push(item)
    else settings[option] = value
  }
}

function keyOf(word: string): (typeof KEYS)[number] | undefined {
  return KEYS.find(({ name }) => name.toLowerCase() === word.toLowerCase())
}

function adviceOn(unknown: Word): string {
  const names = KEYS.map(({ name }) => name)
  const near = nearest(unknown.text, names)
  if (near) return `Did you mean ${near}?`
  if (unknown.text.includes('://')) return 'A list of URLs goes to --input'
  return "A config file is a JSON object or in Larbin's format"
}

function proxyUrl(host: string, port: number): string {
  if (host.includes('://')) return `${host.replace(/\/$/, '')}:${port}`
  return /^[\da-f]*:[\da-f:]+$/i.test(host) ? `http://[${host}]:${port}` : `http://${host}:${port}`
}
