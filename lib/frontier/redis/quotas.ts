import type { Quotas } from '../types.js'
import { NEVER } from './shard.js'
import { LEISURE_MS, type Shards } from './shards.js'

/** How long a worker keeps reservations that it has no use for. */
const SPARE_MS = 1000

/** Reservations that this worker holds for pages to come. */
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
    const granted = await shard.ask<'reserve'>(['reserve', name, max, this.#used.get(name) ?? 0])
    if (typeof granted !== 'number') return this.#useSpare(name) ? 'granted' : granted
    this.#keep(name, granted - 1)
    return 'granted'
  }

  settle(name: string, used: boolean): void {
    if (used) this.#used.set(name, (this.#used.get(name) ?? 0) + 1)
    else if (this.#shards.of(name).standing.workers === 1) this.#keep(name, 1)
    else this.#giveBack(name, 1)
  }

  /** Takes what has been used so far, and gives the function that stores it. */
  prepareCheckpoint(): () => void {
    const used = this.#used
    this.#used = new Map()
    return () => {
      for (const [name, count] of used) this.#shards.of(name).tell(['settle', name, count, true], NEVER)
      this.#giveBackSpares()
    }
  }

  #keep(name: string, count: number): void {
    const { era } = this.#shards.of(name).session
    const spare = this.#spares.get(name)
    this.#spares.set(name, { count: count + (spare?.era === era ? spare.count : 0), era, touchedAt: performance.now() })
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
    this.#shards.of(name).tell(['settle', name, count, false], LEISURE_MS)
  }
}
