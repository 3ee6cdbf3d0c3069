/** Idle time that may be made up for afterwards. It also absorbs timers that fire late. */
const CREDIT_MS = 50

/** Shares a rate among all responses: each waits until the bytes that it got are paid for. */
export class Bandwidth {
  readonly #bytesPerMs: number
  #paidUntil?: number

  constructor(bytesPerSecond: number) {
    this.#bytesPerMs = bytesPerSecond / 1000
  }

  /** Counts bytes that have arrived, and gives the milliseconds to wait before reading on. */
  charge(bytes: number): number {
    const now = performance.now()
    this.#paidUntil = Math.max(this.#paidUntil ?? now, now - CREDIT_MS) + bytes / this.#bytesPerMs
    return Math.max(0, this.#paidUntil - now)
  }
}
