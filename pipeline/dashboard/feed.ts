import type { ServerResponse } from 'node:http'
import type { Stats } from '../stats.js'
import { History } from './history.js'

const INTERVAL_MS = 1000

/** Samples a crawl each second, and sends the figures to open pages as server-sent events. */
export class Feed {
  #stats: () => Stats
  #history = new History()
  #pages = new Set<ServerResponse>()
  #timer = setInterval(() => this.#tick(), INTERVAL_MS).unref()

  constructor(stats: () => Stats) {
    this.#stats = stats
  }

  /** Sends the present figures at once, and then each new sample until the page leaves. */
  join(page: ServerResponse): void {
    this.#pages.add(page.on('close', () => this.#pages.delete(page)))
    page.write(this.#event(this.#stats()))
  }

  /** Sends the final figures, and resolves when every page has been sent them. */
  async end(): Promise<void> {
    clearInterval(this.#timer)
    const stats: Stats = { ...this.#stats(), state: 'done' }
    this.#history.add(stats)
    const event = this.#event(stats)
    await Promise.all([...this.#pages].map((page) => new Promise((resolve) => page.end(event).on('close', resolve))))
  }

  #tick(): void {
    const stats = this.#stats()
    this.#history.add(stats)
    if (this.#pages.size === 0) return
    const event = this.#event(stats)
    // Each event is complete, so a page that lags can miss some, and nothing piles up for it.
    for (const page of this.#pages) {
      if (!page.writableNeedDrain) page.write(event)
    }
  }

  #event(stats: Stats): string {
    return `data: ${JSON.stringify({ stats, history: this.#history.samples })}\n\n`
  }
}
