import { fingerprint, randomSeed } from '../../frontier/hash.js'

/** A slot is the two halves of a hash, and the id plus one, so that 0 is a free slot. */
const SLOT = 3
const MAX_LOAD = 0.75
const GROWTH = 1.5

/** A map from strings to ids that keeps only a 64-bit hash of each string. */
export class TextIndex {
  #seed = randomSeed()
  #slots = new Uint32Array(1024 * SLOT)
  #size = 0

  get(text: string): number | undefined {
    const { high, low } = fingerprint(text, this.#seed)
    const stored = this.#slots[this.#find(high, low) + 2]
    return stored ? stored - 1 : undefined
  }

  set(text: string, id: number): void {
    const { high, low } = fingerprint(text, this.#seed)
    if (++this.#size * SLOT > this.#slots.length * MAX_LOAD) this.#grow()
    this.#put(high, low, id + 1)
  }

  #put(high: number, low: number, stored: number): void {
    const at = this.#find(high, low)
    this.#slots[at] = high
    this.#slots[at + 1] = low
    this.#slots[at + 2] = stored
  }

  #find(high: number, low: number): number {
    const slots = this.#slots
    let at = (low % (slots.length / SLOT)) * SLOT
    while (slots[at + 2] && (slots[at] !== high || slots[at + 1] !== low)) at = (at + SLOT) % slots.length
    return at
  }

  #grow(): void {
    const old = this.#slots
    this.#slots = new Uint32Array(Math.ceil((old.length / SLOT) * GROWTH) * SLOT)
    for (let at = 0; at < old.length; at += SLOT) {
      const stored = old[at + 2]
      if (stored) this.#put(old[at] as number, old[at + 1] as number, stored)
    }
  }
}
