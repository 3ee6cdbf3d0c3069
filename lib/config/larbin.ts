import { quote, type Word, Words } from './larbin-words.js'
import { nearest } from './nearest.js'
import type { Config } from './types.js'

const KEYS = [
  'From',
  'UserAgent',
  'httpPort',
  'inputPort',
  'pagesConnexions',
  'dnsConnexions',
  'depthInSite',
  'noExternalLinks',
  'waitDuration',
  'proxy',
  'startUrl',
  'limitToDomain',
  'forbiddenExtensions',
] as const

type Key = (typeof KEYS)[number]

const MAX_PORT = 65_535

/** Reads Larbin's config file into the library's keys. */
export function parseLarbinConfig(text: string, name: string, warn: (message: string) => void): Config {
  const words = new Words(text, name)
  const config: Config = { options: {}, seeds: [] }
  const seen = new Set<Key>()
  for (let word = words.next(); word; word = words.next()) {
    const key = keyOf(word)
    if (!key) throw words.error(word, unknownKey(word))
    if (seen.has(key) && !/startUrl|limitTo|forbidden|noExternal/.test(key)) {
      warn(`${words.placeOf(word)}: ${key} is set again, and the last value counts`)
    }
    seen.add(key)
    apply(key, new Values(words, word), config)
  }
  // A file without settings must not widen the crawl to the whole web.
  if (seen.size > 0) config.options.scope ??= 'any'
  config.options = Object.fromEntries(Object.entries(config.options).filter(([, value]) => value !== undefined))
  return config
}

function apply(key: Key, values: Values, { options, seeds }: Config): unknown {
  const set = (settings: Config['options']): unknown => Object.assign(options, settings)
  const extend = (option: string): unknown => set({ [option]: [options[option] ?? [], values.list()].flat() })
  const actions: Record<Key, () => unknown> = {
    From: () => set({ from: values.text('an e-mail address') }),
    UserAgent: () => set({ userAgent: values.text('a name') }),
    httpPort: () => set({ dashboard: values.port() || undefined }),
    inputPort: () => set({ listen: values.port() || undefined }),
    pagesConnexions: () => set({ concurrency: values.count(1) }),
    dnsConnexions: () => set({ dnsConcurrency: values.count(1) }),
    depthInSite: () => set({ depth: values.count(0), depthBySite: true }),
    noExternalLinks: () => set({ scope: 'host' }),
    waitDuration: () => set({ delayMs: Math.round(values.seconds() * 1000) }),
    proxy: () => set({ proxy: proxyUrl(values.text('a host and a port'), values.port()) }),
    startUrl: () => seeds.push(values.text('a URL')),
    limitToDomain: () => extend('domains'),
    forbiddenExtensions: () => extend('skipExt'),
  }
  return actions[key]()
}

/** Reads the values that follow one key. */
class Values {
  readonly #words: Words
  readonly #key: Word

  constructor(words: Words, key: Word) {
    this.#words = words
    this.#key = key
  }

  /** A key on a later line means that the value was forgotten. */
  text(wanted: string): string {
    return this.#words.value(this.#key, wanted, (word) => word.line === this.#key.line || !keyOf(word))
  }

  port(): number {
    return this.#number(`a port from 0 to ${MAX_PORT}`, (text) => /^\d+$/.test(text) && Number(text) <= MAX_PORT)
  }

  count(least: number): number {
    return this.#number(`a whole number from ${least}`, (text) => /^\d{1,15}$/.test(text) && Number(text) >= least)
  }

  seconds(): number {
    return this.#number('a number of seconds, such as 30 or 0.5', (text) => /^(\d{1,9}|\d{0,9}\.\d+)$/.test(text))
  }

  list(): string[] {
    const items: string[] = []
    for (let word = this.#words.next(); word && !keyOf(word); word = this.#words.next()) {
      if (word.text.toLowerCase() === 'end') return items
      items.push(word.text)
    }
    throw this.#words.error(this.#key, `the list after ${this.#key.text} is not closed by "end"`)
  }

  #number(wanted: string, accepts: (text: string) => boolean): number {
    return Number(this.#words.value(this.#key, wanted, (word) => accepts(word.text)))
  }
}

function keyOf(word: Word): Key | undefined {
  return KEYS.find((key) => key.toLowerCase() === word.text.toLowerCase())
}

function unknownKey(word: Word): string {
  const near = nearest(word.text, KEYS)
  if (near) return `unknown key ${quote(word)}. Did you mean ${near}?`
  const advice = word.text.includes('://')
    ? 'A list of URLs goes to --input'
    : "A config file is a JSON object or Larbin's format"
  return `unknown key ${quote(word)}. ${advice}`
}

function proxyUrl(host: string, port: number): string {
  if (host.includes('://')) return `${host.replace(/\/$/, '')}:${port}`
  return /^[\da-f]*:[\da-f:]+$/i.test(host) ? `http://[${host}]:${port}` : `http://${host}:${port}`
}
