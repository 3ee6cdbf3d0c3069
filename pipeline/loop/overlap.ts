import parallel, { type ParallelOptions } from 'it-parallel'
import type { Stage } from '../items.js'
import { type Ticket, ticketOf } from '../ticket.js'
import type { Loop } from './loop.js'

/** A stage that reads ahead, and holds the ticket of each item until its result has been taken. */
export function overlap<In, Out>(
  loop: Loop,
  options: ParallelOptions,
  work: (item: In) => Promise<Out | undefined>,
): Stage<In, Out> {
  async function* tasksOf(items: AsyncIterable<In>): AsyncIterable<() => Promise<[Out | undefined, Ticket?]>> {
    for await (const item of items) {
      const ticket = ticketOf(item)
      ticket?.hold()
      yield async () => [await work(item), ticket]
    }
  }

  return async function* (items) {
    let ended = false
    try {
      for await (const [result, ticket] of parallel(tasksOf(items), options)) {
        if (loop.signal.aborted) break
        if (result !== undefined) yield result
        ticket?.release()
      }
      loop.throwIfFailed()
      ended = true
    } catch (error) {
      loop.fail(error)
      throw error
    } finally {
      // it-parallel does not pass a break on to the stages before it.
      if (!ended) loop.abort()
    }
  }
}
