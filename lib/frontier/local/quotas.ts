import type { Quotas } from '../types.js'
import type { LocalNotes } from './notes.js'

/** Quotas whose used part is a note. Reservations end with the process. */
export class LocalQuotas implements Quotas {
  readonly #notes: LocalNotes
  readonly #reserved = new Map<string, number>()

  constructor(notes: LocalNotes) {
    this.#notes = notes
  }

  async reserve(name: string, max: number): Promise<'granted' | 'busy' | 'spent'> {
    const used = this.#used(name)
    const reserved = this.#reserved.get(name) ?? 0
    if (used + reserved >= max) return used >= max ? 'spent' : 'busy'
    this.#reserved.set(name, reserved + 1)
    return 'granted'
  }

  settle(name: string, used: boolean): void {
    const reserved = (this.#reserved.get(name) ?? 0) - 1
    if (reserved > 0) this.#reserved.set(name, reserved)
    else this.#reserved.delete(name)
    if (used) this.#notes.set(`quota:${name}`, String(this.#used(name) + 1))
  }

  #used(name: string): number {
    return Number(this.#notes.read(`quota:${name}`) ?? 0)
  }
}
