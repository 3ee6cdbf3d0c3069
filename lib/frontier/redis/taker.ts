import { RedisLease } from './lease.js'
import { itemsOf } from './protocol.js'
import type { Shard } from './shard.js'
import type { Shards } from './shards.js'

/** Takes leases from the shards that may have some, evenly and in parallel. */
export class Taker {
  readonly #shards: Shards
  /** Each shard's count of changes to cached notes, when the home shard was last asked for them. */
  readonly #changes = new Map<Shard, number>()
  #turn = 0

  constructor(shards: Shards) {
    this.#shards = shards
  }

  async take(max: number, isBusy: boolean): Promise<RedisLease[]> {
    const leases: RedisLease[] = []
    const { all } = this.#shards
    const first = this.#turn++ % all.length
    const line = [...all.slice(first), ...all.slice(0, first)].filter((shard) => shard.readyAt <= performance.now())
    while (leases.length < max && line.length > 0) {
      const asked = line.splice(0, max - leases.length)
      const share = Math.floor((max - leases.length) / asked.length)
      const takeShare = async (shard: Shard): Promise<void> => {
        const grants = itemsOf(await shard.ask<'take'>(['take', share, isBusy || leases.length > 0]))
        for (const grant of grants) leases.push(new RedisLease(shard, grant))
        if (grants.length === share && shard.standing.nextInMs === 0) line.push(shard)
      }
      await Promise.all(asked.map(takeShare))
    }
    await this.#refreshNotes(leases)
    return leases
  }

  /** An entry may need a cookie that was set just before it was added. Any reply of the home shard tells of that. */
  async #refreshNotes(leases: RedisLease[]): Promise<void> {
    const { home } = this.#shards
    let hasNews = false
    for (const { shard } of leases) {
      hasNews ||= shard !== home && this.#changes.get(shard) !== shard.standing.changes
      this.#changes.set(shard, shard.standing.changes)
    }
    if (hasNews) await home.ask<'look'>(['look'])
  }
}
