import { isIP } from 'node:net'
import { LRUCache } from 'lru-cache'
import { unbracket } from '../addresses.js'
import { checkDescriptors, Failure } from '../failures.js'
import type { ClientOptions } from '../types.js'
import { type Answer, Queries } from './queries.js'
import { candidatesFor, readSystemNames, type SystemNames } from './system.js'

const MAX_NAMES = 10_000
const MIN_TTL_MS = 1000
const MAX_TTL_MS = 3_600_000
const NO_SUCH_NAME_TTL_MS = 60_000

type NameOptions = Pick<ClientOptions, 'resolve' | 'dnsServers' | 'dnsConcurrency'>

/** Finds the addresses of hosts: in `resolve`, in the hosts file, and then from name servers, with a cache. */
export class Names {
  readonly #options: NameOptions
  readonly #pinned: Map<string, string[]>
  readonly #cache = new LRUCache<string, Answer>({ maxSize: MAX_NAMES, sizeCalculation: () => 1, ttlResolution: 0 })
  readonly #asking = new Map<string, Promise<Answer>>()
  #system?: SystemNames
  #queries?: Queries

  constructor(options: NameOptions, system?: SystemNames) {
    this.#options = options
    this.#system = system
    const pins = Object.entries(options.resolve ?? {})
    this.#pinned = new Map(pins.map(([host, addresses]) => [plainName(host), addresses.split(',').map(unbracket)]))
  }

  /** The addresses that are known without asking a name server. An address stands for itself. */
  known(host: string): string[] | undefined {
    if (isIP(host)) return [host]
    const name = plainName(host)
    const listed = this.pinned(host) ?? this.#systemNames().hosts.get(name)
    // RFC 6761 keeps these names for loopback.
    return listed ?? (name === 'localhost' || name.endsWith('.localhost') ? ['127.0.0.1', '::1'] : undefined)
  }

  /** The addresses that `resolve` gives a name. */
  pinned(host: string): string[] | undefined {
    return isIP(host) ? undefined : (this.#pinned.get(plainName(host)) ?? this.#pinned.get('*'))
  }

  /** The addresses of a host, in the order to try them. Throws a Failure if it has none. */
  async lookUp(host: string): Promise<string[]> {
    const known = this.known(host)
    if (known) return known
    const { records, trouble } = this.#cache.get(host) ?? (await (this.#asking.get(host) ?? this.#startAsking(host)))
    if (records.length > 0) return records.map(({ address }) => address)
    if (!trouble) {
      throw new Failure({ code: 'dns', message: `The name ${host} was not found; --resolve can give its address` })
    }
    throw new Failure({ code: 'dns', message: `No name server could answer for ${host} (${trouble})`, transient: true })
  }

  close(): void {
    this.#queries?.close()
  }

  #systemNames(): SystemNames {
    this.#system ??= readSystemNames()
    return this.#system
  }

  #startAsking(host: string): Promise<Answer> {
    const asking = this.#ask(host).finally(() => this.#asking.delete(host))
    this.#asking.set(host, asking)
    return asking
  }

  async #ask(host: string): Promise<Answer> {
    this.#queries ??= new Queries(this.#options.dnsConcurrency, this.#options.dnsServers)
    const answer = await this.#queries.ask(candidatesFor(host, this.#systemNames()))
    // c-ares blames the server when it cannot open a socket.
    if (answer.records.length === 0 && answer.trouble) checkDescriptors()
    this.#cache.set(host, answer, { ttl: lifetimeMs(answer) })
    return answer
  }
}

function plainName(host: string): string {
  return host.toLowerCase().replace(/\.$/, '')
}

function lifetimeMs({ records, trouble }: Answer): number {
  if (records.length === 0) return trouble ? MIN_TTL_MS : NO_SUCH_NAME_TTL_MS
  return Math.max(MIN_TTL_MS, Math.min(MAX_TTL_MS, ...records.map(({ ttl }) => ttl * 1000)))
}
