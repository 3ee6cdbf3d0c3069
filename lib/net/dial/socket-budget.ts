import { readdirSync, readFileSync } from 'node:fs'

/** The share of the free descriptors that sockets may take. The rest is for files, stores and late imports. */
const SHARE = 0.7
/** How long the budget stays lowered after the system has refused a descriptor. */
const SHORTAGE_MS = 10_000

/** Keeps the number of sockets within the process's file descriptors, by making requests wait their turn. */
export class SocketBudget {
  readonly #max = Math.max(1, Math.floor(freeDescriptors() * SHARE))
  readonly #closeIdle: () => void
  readonly #waiting: (() => void)[] = []
  #used = 0
  #shortage = { max: 0, until: 0 }

  /** `closeIdle` closes one idle connection, if there is any. */
  constructor(closeIdle: () => void) {
    this.#closeIdle = closeIdle
  }

  /** Whether requests are waiting for a socket, so that none should be left idle. */
  get isShort(): boolean {
    return this.#waiting.length > 0
  }

  /** Reserves a socket, which `release` gives back. After a promise, it is reserved once that resolves. */
  reserve(): Promise<void> | undefined {
    if (this.#used < this.#limit()) return void this.#used++
    this.#closeIdle()
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  release(): void {
    this.#used--
    while (this.isShort && this.#used < this.#limit()) {
      this.#used++
      this.#waiting.shift()?.()
    }
    if (this.isShort) this.#closeIdle()
  }

  /** The system has refused a descriptor, so for a while fewer sockets than now are allowed. */
  lower(): void {
    const max = Math.max(1, Math.min(this.#limit(), Math.floor(this.#used * SHARE)))
    this.#shortage = { max, until: performance.now() + SHORTAGE_MS }
    for (let extra = this.#used - max; extra >= 0; extra--) this.#closeIdle()
  }

  #limit(): number {
    return performance.now() < this.#shortage.until ? this.#shortage.max : this.#max
  }
}

/** Linux tells how many descriptors are left. Elsewhere the budget learns it from the first refusal. */
function freeDescriptors(): number {
  try {
    const limit = /^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1]
    return Number(limit ?? Number.POSITIVE_INFINITY) - readdirSync('/proc/self/fd').length
  } catch {
    return Number.POSITIVE_INFINITY
  }
}
