import type { Stats } from '../stats.js'

/** The totals at one moment. A rate is the difference of two, so it stays true when samples between are dropped. */
export type Sample = [elapsedMs: number, pages: number, bytes: number]

const MAX_SAMPLES = 600

/** The course of a whole crawl in a bounded number of samples: when it is full, they are spaced twice as far. */
export class History {
  #samples: Sample[] = [[0, 0, 0]]
  #latest?: Sample
  #stride = 1
  #added = 0

  add({ elapsedMs, pages, bytes }: Stats): void {
    this.#latest = [elapsedMs, pages, bytes]
    if (++this.#added % this.#stride !== 0) return
    this.#samples.push(this.#latest)
    if (this.#samples.length <= MAX_SAMPLES) return
    this.#samples = this.#samples.filter((_, index) => index % 2 === 0)
    this.#stride *= 2
  }

  /** Oldest first, and always up to the latest. */
  get samples(): Sample[] {
    return !this.#latest || this.#samples.at(-1) === this.#latest ? this.#samples : [...this.#samples, this.#latest]
  }
}
