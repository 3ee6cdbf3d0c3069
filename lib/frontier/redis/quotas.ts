import type { Quotas } from '../types.js'
import { type Shards, SOON_MS } from './shards.js'

/** How long a worker keeps reservations that it has no use for. */
const SPARE_MS = 1000

/** Reservations that came with one that was asked for. */
interface Spare {
  count: number
  era: number
  touchedAt: number
}

/** Limits for the whole crawl. The reservations of a dead worker come back with its leases. */
export class RedisQuotas implements Quotas {
  readonly #shards: Shards
  readonly #spares = new Map<string, Spare>()
  #used = new Map<string, number>()

  constructor(shards: Shards) {
    this.#shards = shards
  }

  async reserve(name: string, max: number): Promise<'granted' | 'busy' | 'spent'> {
    if (this.#useSpare(name)) return 'granted'
    const shard = this.#shards.of(name)
    const granted = await shard.ask<'reserve'>(['reserve', name, max])
    if (typeof granted !== 'number') return this.#useSpare(name) ? 'granted' : granted
    const { era } = shard.session
    const spare = this.#spares.get(name)
    const count = granted - 1 + (spare?.era === era ? spare.count : 0)
    this.#spares.set(name, { count, era, touchedAt: performance.now() })
    return 'granted'
  }

  settle(name: string, used: boolean): void {
    if (used) this.#used.set(name, (this.#used.get(name) ?? 0) + 1)
    else this.#giveBack(name, 1)
  }

  /** Takes what has been used so far, and gives the function that stores it. */
  prepareCheckpoint(): () => void {
    const used = this.#used
    this.#used = new Map()
    return () => {
      for (const [name, count] of used) this.#shards.of(name).tell(['settle', name, count, true], Infinity)
      this.#giveBackSpares()
    }
  }

  #useSpare(name: string): boolean {
    const spare = this.#spares.get(name)
    if (!spare?.count || !this.#shards.of(name).session.holds(spare.era)) return false
    spare.count--
    spare.touchedAt = performance.now()
    return true
  }

  #giveBackSpares(): void {
    for (const [name, { count, era, touchedAt }] of this.#spares) {
      if (performance.now() - touchedAt < SPARE_MS) continue
      this.#spares.delete(name)
      if (count > 0 && era === this.#shards.of(name).session.era) this.#giveBack(name, count)
    }
  }

  #giveBack(name: string, count: number): void {
    this.#shards.of(name).tell(['settle', name, count, false], SOON_MS)
  }
}
