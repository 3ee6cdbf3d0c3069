/** A list that may be too long to hold, and makes each item when it is read. An array is one too. */
export interface Listing<T> extends Iterable<T> {
  readonly length: number
}

/** Maps `sources` lazily. */
export function listing<S, T>(sources: Listing<S>, itemOf: (source: S) => T): Listing<T> {
  return {
    length: sources.length,
    *[Symbol.iterator]() {
      for (const source of sources) yield itemOf(source)
    },
  }
}

/** The first `limit` items, and the number that are left out. */
export function cut<T>(items: Listing<T>, limit: number): { shown: Listing<T>; leftOut: number } {
  const length = Math.min(limit, items.length)
  function* first(): Generator<T> {
    let left = length
    for (const item of items) {
      if (left-- === 0) return
      yield item
    }
  }
  return { shown: { length, [Symbol.iterator]: first }, leftOut: items.length - length }
}
