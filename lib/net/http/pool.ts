import type { Connection } from './connection.js'

/** The connections that can take a request, by key. Beyond `maxIdle`, the one that has idled longest is closed. */
export class Pool {
  readonly #maxIdle: () => number
  readonly #ready = new Map<string, Connection[]>()
  /** Longest idle first. */
  readonly #idle = new Set<Connection>()

  constructor(maxIdle: () => number) {
    this.#maxIdle = maxIdle
  }

  has(key: string): boolean {
    return this.#ready.has(key)
  }

  /** The connection that was used last, as it is the least likely to have been closed by the server. */
  take(key: string): Connection | undefined {
    const connection = this.#ready.get(key)?.at(-1)
    if (connection?.isMultiplexed) this.#idle.delete(connection)
    else if (connection) this.remove(connection)
    return connection
  }

  /** Lets other requests use a connection. */
  offer(connection: Connection): void {
    const ready = this.#ready.get(connection.key)
    if (!ready) this.#ready.set(connection.key, [connection])
    else if (!ready.includes(connection)) ready.push(connection)
  }

  /** Offers a connection that has nothing in flight, and may therefore be closed. */
  park(connection: Connection): void {
    this.offer(connection)
    this.#idle.add(connection)
    if (this.#idle.size > this.#maxIdle()) this.closeOne()
  }

  remove(connection: Connection): void {
    this.#idle.delete(connection)
    const ready = this.#ready.get(connection.key) ?? []
    const index = ready.lastIndexOf(connection)
    if (index >= 0) ready.splice(index, 1)
    if (ready.length === 0) this.#ready.delete(connection.key)
  }

  /** Closes the connection that has idled longest, if any is idle. */
  closeOne(): void {
    const [oldest] = this.#idle
    if (!oldest) return
    this.remove(oldest)
    oldest.destroy()
  }
}
