import { LRUCache } from 'lru-cache'
import { LEISURE_MS } from './shards.js'

const REMEMBERED_HOSTS = 10_000
/** Redis counts a start a little later than it was, and a take that comes too early is wasted. */
const MARGIN_MS = 3

/** What this worker's own requests say about when a host can be ready. It saves round trips; Redis decides. */
export class OwnPace {
  readonly #perHost: number
  readonly #slots = new Map<string, number>()
  readonly #pacedUntil = new LRUCache<string, number>({ max: REMEMBERED_HOSTS })

  constructor(perHost: number) {
    this.#perHost = perHost
  }

  /** Whether this worker holds a slot of any host. */
  get isBusy(): boolean {
    return this.#slots.size > 0
  }

  countSlot(host: string, change: 1 | -1): void {
    const slots = (this.#slots.get(host) ?? 0) + change
    if (slots > 0) this.#slots.set(host, slots)
    else this.#slots.delete(host)
  }

  started(host: string, delayMs: number): void {
    if (delayMs > 0) this.#pacedUntil.set(host, performance.now() + delayMs + MARGIN_MS)
  }

  /** The time for which it is of no use to ask for an entry of the host. */
  waitMs(host: string): number {
    if ((this.#slots.get(host) ?? 0) >= this.#perHost) return LEISURE_MS
    return this.delayLeftMs(host)
  }

  /** What is left of the host's delay after this worker's last start. */
  delayLeftMs(host: string): number {
    return Math.max(0, (this.#pacedUntil.get(host) ?? 0) - performance.now())
  }
}
