import { createRequire } from 'node:module'
import type { Worker } from 'node:worker_threads'
import type { ResolvedOutline } from '../types.js'
import type { HtmlPage } from './outline.js'

const require = createRequire(import.meta.url)

/** A message to the thread: bodies end to end, and the length and facts of each. */
export interface Batch {
  bytes: Uint8Array
  pages: [length: number, page: HtmlPage][]
}

/**
 * A thread that outlines pages. They go in batches, since a message costs as much as reading a small page.
 * Where it fails or is closed it answers null, and the caller does the work.
 */
export class OutlineWorker {
  /** Whether the thread has started, and still runs. */
  isReady = false
  #thread: Worker | undefined
  readonly #unsent: [Uint8Array, HtmlPage][] = []
  readonly #waiting: ((outline: ResolvedOutline | null) => void)[] = []

  constructor() {
    try {
      this.#thread = this.#start()
    } catch {
      // Threads may be forbidden, or used up.
    }
  }

  outline(bytes: Uint8Array, page: HtmlPage): Promise<ResolvedOutline | null> {
    if (this.#unsent.push([bytes, page]) === 1) setImmediate(() => this.#send())
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  async close(): Promise<void> {
    await this.#thread?.terminate()
  }

  #start(): Worker {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads')
    const options = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 12 } }
    return new Worker(require.resolve('#outline-thread'), options)
      .on('message', (json: string) => this.#receive(JSON.parse(json)))
      .on('error', () => {})
      .on('exit', () => {
        this.#receive(this.#waiting.map(() => null))
        this.isReady = false
      })
  }

  #send(): void {
    const unsent = this.#unsent.splice(0)
    const bytes = Buffer.allocUnsafeSlow(unsent.reduce((sum, [body]) => sum + body.length, 0))
    let filled = 0
    for (const [body] of unsent) {
      bytes.set(body, filled)
      filled += body.length
    }
    const batch: Batch = { bytes, pages: unsent.map(([body, page]) => [body.length, page]) }
    this.#thread?.postMessage(batch, [bytes.buffer as ArrayBuffer])
    this.#thread?.ref()
  }

  #receive(outlines: (ResolvedOutline | null)[]): void {
    this.isReady = true
    for (const outline of outlines) this.#waiting.shift()?.(outline)
    if (this.#waiting.length === 0) this.#thread?.unref()
  }
}
