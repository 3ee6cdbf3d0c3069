import type { Fingerprint } from './hash.js'

const FIRST_CAPACITY = 1024
const MAX_LOAD = 0.75

type ValuesType = new (length: number) => Uint8Array | Uint32Array

/**
 * A map from 64-bit fingerprints to small numbers, after Wget's hash table: open addressing, linear probing,
 * and removal without tombstones. With values of one byte a slot takes 9 bytes, so a key takes from 12 to 24.
 */
export class FingerprintTable {
  /** The two halves of each slot. A low half of 0 marks a free slot, so a key's 0 is stored as 1. */
  #keys = new Uint32Array(2 * FIRST_CAPACITY)
  readonly #Values: ValuesType
  #values: Uint8Array | Uint32Array
  #size = 0

  constructor(Values: ValuesType = Uint8Array) {
    this.#Values = Values
    this.#values = new Values(FIRST_CAPACITY)
  }

  get size(): number {
    return this.#size
  }

  get byteLength(): number {
    return this.#keys.byteLength + this.#values.byteLength
  }

  get({ high, low }: Fingerprint): number | undefined {
    const slot = this.#find(high, low || 1)
    return this.#isFree(slot) ? undefined : this.#values[slot]
  }

  set({ high, low }: Fingerprint, value: number): void {
    const slot = this.#find(high, low || 1)
    if (this.#isFree(slot)) this.#size++
    this.#write(slot, high, low || 1, value)
    if (this.#size > this.#values.length * MAX_LOAD) this.#double()
  }

  delete({ high, low }: Fingerprint): boolean {
    let hole = this.#find(high, low || 1)
    if (this.#isFree(hole)) return false
    const mask = this.#values.length - 1
    // Later keys of the run move up into the hole, unless that would put them before their home slot.
    for (let slot = (hole + 1) & mask; !this.#isFree(slot); slot = (slot + 1) & mask) {
      const home = (this.#keys[2 * slot] as number) & mask
      if (((slot - home) & mask) < ((slot - hole) & mask)) continue
      this.#keys.copyWithin(2 * hole, 2 * slot, 2 * slot + 2)
      this.#values.copyWithin(hole, slot, slot + 1)
      hole = slot
    }
    this.#write(hole, 0, 0, 0)
    this.#size--
    return true
  }

  /** The slot that has the key, or else the free one where it belongs. */
  #find(high: number, low: number): number {
    const keys = this.#keys
    const mask = this.#values.length - 1
    let slot = high & mask
    while (!this.#isFree(slot) && (keys[2 * slot] !== high || keys[2 * slot + 1] !== low)) slot = (slot + 1) & mask
    return slot
  }

  #isFree(slot: number): boolean {
    return this.#keys[2 * slot + 1] === 0
  }

  #write(slot: number, high: number, low: number, value: number): void {
    this.#keys[2 * slot] = high
    this.#keys[2 * slot + 1] = low
    this.#values[slot] = value
  }

  #double(): void {
    const keys = this.#keys
    const values = this.#values
    this.#keys = new Uint32Array(2 * keys.length)
    this.#values = new this.#Values(2 * values.length)
    for (let slot = 0; slot < values.length; slot++) {
      const high = keys[2 * slot] as number
      const low = keys[2 * slot + 1] as number
      if (low !== 0) this.#write(this.#find(high, low), high, low, values[slot] as number)
    }
  }
}
