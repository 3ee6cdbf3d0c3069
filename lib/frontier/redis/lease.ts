import type { Lease, Repeat } from '../types.js'
import { NO_HOST } from '../types.js'
import type { Grant } from './protocol.js'
import type { Shard } from './shard.js'

/** A lease that a shard has given to this worker. */
export class RedisLease implements Lease {
  readonly host: string
  readonly payload: string
  readonly delayMs: number
  readonly repeat?: Repeat
  readonly barred?: string
  readonly token: string
  readonly shard: Shard
  /** Whether it holds one of its host's slots. */
  hasSlot: boolean
  readonly #era: number

  constructor(shard: Shard, grant: Grant) {
    this.host = grant.host
    this.payload = grant.payload
    this.delayMs = grant.delayMs
    this.repeat = grant.repeat
    this.barred = grant.barred
    this.token = grant.token
    this.shard = shard
    this.hasSlot = grant.host !== NO_HOST && grant.barred === undefined
    this.#era = shard.session.era
  }

  get lapsed(): boolean {
    return !this.shard.session.holds(this.#era)
  }
}
