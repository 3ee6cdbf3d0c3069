import type { Shard } from './shard.js'
import { type Shards, SOON_MS } from './shards.js'

/** Finds out whether a crawl has ended, on all shards and for all workers. */
export class Drain {
  readonly #shards: Shards
  readonly #seedsExpectedUntil: number
  /** The era in which each shard was told that this worker is out of seeds. */
  readonly #seededIn = new Map<Shard, number>()

  /** A crawl that has never had an entry waits `patienceMs` for one: the worker with the seeds may start later. */
  constructor(shards: Shards, patienceMs: number) {
    this.#shards = shards
    this.#seedsExpectedUntil = performance.now() + patienceMs
  }

  /** Says that this worker is out of seeds, and gives whether that is news. */
  declareSeeded(): boolean {
    const untold = this.#shards.all.filter((shard) => this.#seededIn.get(shard) !== shard.session.era)
    for (const shard of untold) {
      shard.tell(['seeded'], SOON_MS)
      this.#seededIn.set(shard, shard.session.era)
    }
    return untold.length > 0
  }

  /** Whether the last replies show no work, and nobody with seeds. */
  get seemsDone(): boolean {
    return !this.awaitsSeeds && this.#shards.all.every((shard) => shard.standing.unfinished === 0)
  }

  get awaitsSeeds(): boolean {
    return this.#added === 0 && performance.now() < this.#seedsExpectedUntil
  }

  /**
   * Shards cannot be read at one instant, and work may move from one not yet read to one already read. But if all
   * are empty twice, and none had an entry added in between, all were empty at the same time.
   */
  async confirm(): Promise<boolean> {
    await this.#shards.look()
    if (!this.seemsDone || this.#shards.all.length === 1) return this.seemsDone
    const added = this.#added
    await this.#shards.look()
    return this.seemsDone && this.#added === added
  }

  get #added(): number {
    return this.#shards.sum((shard) => shard.standing.added)
  }
}
