/** A binary heap. `before` says which of two items comes out first; `moved` tells an item its index, for `removeAt`. */
export class Heap<Item> {
  readonly #items: Item[] = []
  readonly #before: (a: Item, b: Item) => boolean
  readonly #moved: ((item: Item, index: number) => void) | undefined

  constructor(before: (a: Item, b: Item) => boolean, moved?: (item: Item, index: number) => void) {
    this.#before = before
    this.#moved = moved
  }

  get size(): number {
    return this.#items.length
  }

  peek(): Item | undefined {
    return this.#items[0]
  }

  push(item: Item): void {
    this.#settle(item, this.#items.push(item) - 1)
  }

  pop(): Item | undefined {
    const first = this.#items[0]
    this.removeAt(0)
    return first
  }

  removeAt(index: number): void {
    const last = this.#items.pop()
    if (last !== undefined && index < this.#items.length) this.#settle(last, index)
  }

  /** Moves `item` up or down from the hole at `start` to where it belongs. */
  #settle(item: Item, start: number): void {
    let hole = start
    while (hole > 0 && this.#before(item, this.#at((hole - 1) >> 1))) hole = this.#fill(hole, (hole - 1) >> 1)
    for (let child = 2 * hole + 1; child < this.size; child = 2 * hole + 1) {
      if (child + 1 < this.size && this.#before(this.#at(child + 1), this.#at(child))) child++
      if (!this.#before(this.#at(child), item)) break
      hole = this.#fill(hole, child)
    }
    this.#put(item, hole)
  }

  #fill(hole: number, from: number): number {
    this.#put(this.#at(from), hole)
    return from
  }

  #put(item: Item, index: number): void {
    this.#items[index] = item
    this.#moved?.(item, index)
  }

  #at(index: number): Item {
    return this.#items[index] as Item
  }
}
