interface Offer<Item> {
  items: Iterator<Item>
  taken: () => void
}

/** Merges the items of many producers, one from each in turn. A producer waits until its items are taken. */
export class Turns<Item> implements AsyncIterable<Item> {
  readonly #offers: Offer<Item>[] = []
  #wake: (() => void) | undefined
  #closed = false

  /** Resolves when the consumer has asked for more after the last of `items`, or at the close. */
  async offer(items: Iterable<Item>): Promise<void> {
    if (this.#closed) return
    await new Promise<void>((taken) => {
      this.#offers.push({ items: items[Symbol.iterator](), taken })
      this.#wake?.()
    })
  }

  /** Ends the iteration, and drops what was not taken. */
  close(): void {
    this.#closed = true
    for (const offer of this.#offers.splice(0)) offer.taken()
    this.#wake?.()
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Item> {
    while (!this.#closed) {
      const offer = this.#offers.shift()
      if (!offer) {
        await new Promise<void>((wake) => {
          this.#wake = wake
        })
        continue
      }
      const next = offer.items.next()
      if (next.done) {
        offer.taken()
      } else {
        this.#offers.push(offer)
        yield next.value
      }
    }
  }
}
