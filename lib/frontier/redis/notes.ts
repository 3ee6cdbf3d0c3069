import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { Notes } from '../types.js'
import type { Reply } from './protocol.js'
import type { Shard } from './shard.js'
import { type Shards, SOON_MS } from './shards.js'

/** The notes that are read before every request, and so must be answered without a round trip. */
const CACHED_KEY = /^(cookies|named)\b/
const CACHE_SIZE = 20_000
/** 132 bits of a digest stand for a key of any length. */
const FIELD_LENGTH = 22

/** The notes of the whole crawl. A read sees every write that this worker made before it. */
export class RedisNotes implements Notes {
  readonly #shards: Shards
  readonly #cache = new LRUCache<string, Promise<string | undefined>>({ max: CACHE_SIZE })
  readonly #written = new Set<Shard>()
  #earlierWrites: Promise<unknown> = Promise.resolve()
  #era = 0

  constructor(shards: Shards) {
    this.#shards = shards
    shards.home.on('reply', (reply) => this.#dropStale(reply))
  }

  get(key: string): Promise<string | undefined> {
    const field = fieldOf(key)
    if (!CACHED_KEY.test(key)) return this.#readAfterWrites(field)
    const value = this.#cache.get(field) ?? read(this.#shards.home, field)
    this.#cache.set(field, value)
    return value
  }

  set(key: string, value: string): void {
    const field = fieldOf(key)
    if (CACHED_KEY.test(key)) {
      this.#cache.set(field, Promise.resolve(value))
      this.#shards.publish(['publish', field, value])
      return
    }
    const shard = this.#shards.of(field)
    shard.tell(['set', field, value], SOON_MS)
    this.#written.add(shard)
  }

  async claim(key: string, value: string): Promise<string> {
    const field = fieldOf(key)
    if (!CACHED_KEY.test(key)) return this.#shards.of(field).ask<'claim'>(['claim', field, value])
    const claimed = this.#shards.home.ask<'claim'>(['claim', field, value])
    this.#cache.delete(field)
    this.#shards.publish(['stale', field])
    return claimed
  }

  async #readAfterWrites(field: string): Promise<string | undefined> {
    if (this.#shards.all.length > 1) {
      const writes = [...this.#written].map((shard) => shard.stored())
      this.#written.clear()
      this.#earlierWrites = Promise.all([this.#earlierWrites, ...writes]).then(() => {})
      await this.#earlierWrites
    }
    return read(this.#shards.of(field), field)
  }

  #dropStale({ stale = [] }: Reply): void {
    const { era } = this.#shards.home.session
    if (stale === 'all' || era !== this.#era) this.#cache.clear()
    else for (const field of stale) this.#cache.delete(field)
    this.#era = era
  }
}

function fieldOf(key: string): string {
  return createHash('sha256').update(key).digest('base64').slice(0, FIELD_LENGTH)
}

async function read(shard: Shard, field: string): Promise<string | undefined> {
  const value = await shard.ask<'get'>(['get', field])
  return value === false ? undefined : value
}
