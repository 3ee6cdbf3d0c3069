/** First in, first out. `Array.shift` copies a long array each time. */
export class Backlog<Item> {
  #incoming: Item[] = []
  /** In reverse, so that the next item is the last. */
  #outgoing: Item[] = []

  get length(): number {
    return this.#incoming.length + this.#outgoing.length
  }

  push(item: Item): void {
    this.#incoming.push(item)
  }

  shift(): Item | undefined {
    if (this.#outgoing.length === 0 && this.#incoming.length > 0) {
      this.#outgoing = this.#incoming.reverse()
      this.#incoming = []
    }
    return this.#outgoing.pop()
  }
}
