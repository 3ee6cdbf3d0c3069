const PAGE_BITS = 14
const PAGE_MASK = 2 ** PAGE_BITS - 1

/** A number for some of the ids from 0 up. Unlike an array it has no slow mode for holes, and never copies to grow. */
export class Column {
  #pages: Float64Array[] = []

  get(id: number): number | undefined {
    const value = this.#pages[id >>> PAGE_BITS]?.[id & PAGE_MASK]
    return Number.isNaN(value) ? undefined : value
  }

  set(id: number, value: number): void {
    const page = this.#pages[id >>> PAGE_BITS] ?? new Float64Array(PAGE_MASK + 1).fill(Number.NaN)
    this.#pages[id >>> PAGE_BITS] = page
    page[id & PAGE_MASK] = value
  }
}
