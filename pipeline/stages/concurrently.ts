import parallel from 'it-parallel'
import type { Page, Stage } from '../items.js'
import type { Run } from '../run.js'
import { type Ticket, ticketOf } from '../ticket.js'

/**
 * Makes a stage that works on up to `limit` items at once, and keeps the crawl open while it holds them. Results
 * come in the order that they end. Returning `undefined` drops the item. An item is a `Page`, unless `work` says
 * that it is something else, such as a `Job`.
 *
 * @example
 * concurrently(run, 8, async (page: Page) => ({ ...page, summary: await summarize(page.text) }))
 */
export function concurrently<In = Page, Out = In>(
  run: Run,
  limit: number,
  work: (item: In) => Out | undefined | Promise<Out | undefined>,
): Stage<In, Out> {
  if (!Number.isInteger(limit) || limit < 1)
    throw new RangeError(`concurrently needs a limit of 1 or more, not ${limit}`)

  async function* tasksOf(items: AsyncIterable<In>): AsyncIterable<() => Promise<[Out | undefined, Ticket?]>> {
    for await (const item of items) {
      const ticket = ticketOf(item)
      ticket?.hold()
      yield async () => [await unlessAborted(work(item), run.signal), ticket]
    }
  }

  return async function* (items) {
    let ended = false
    try {
      for await (const [result, ticket] of parallel(tasksOf(items), { concurrency: limit })) {
        if (run.signal.aborted) break
        if (result !== undefined) yield result
        ticket?.release()
      }
      run.loop.throwIfFailed()
      ended = true
    } catch (error) {
      run.loop.fail(error)
      throw error
    } finally {
      // it-parallel does not pass a break on to the stages before it.
      if (!ended) run.loop.abort()
    }
  }
}

/** Gives up waiting once the crawl is broken off. */
function unlessAborted<Result>(work: Result | Promise<Result>, signal: AbortSignal): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined)
    signal.addEventListener('abort', giveUp)
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', giveUp))
  })
}
