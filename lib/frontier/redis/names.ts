import { LRUCache } from 'lru-cache'
import type { Notes } from '../types.js'

const REMEMBERED_NAMES = 20_000

/** What the seeds of all workers have named. A list names its hosts over and over, and Redis hears of each once. */
export class Names {
  readonly #notes: Notes
  readonly #added = new LRUCache<string, true>({ max: REMEMBERED_NAMES })

  constructor(notes: Notes) {
    this.#notes = notes
  }

  add(name: string): void {
    if (this.#added.get(name)) return
    this.#added.set(name, true)
    this.#notes.set(`named:${name}`, '')
  }

  async has(name: string): Promise<boolean> {
    return this.#added.get(name) ?? (await this.#notes.get(`named:${name}`)) !== undefined
  }
}
