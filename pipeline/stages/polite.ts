import { entryOf } from '../gate/entries.js'
import { Gate } from '../gate/gate.js'
import type { Job, Stage } from '../items.js'
import type { Run } from '../run.js'
import { ticketOf } from '../ticket.js'

/**
 * The politeness gate. It drains its input into a queue for each host, and lets a job out at the moment when it
 * may start: within the host's pace, with a free slot, and allowed by robots.txt. A refused job goes on with an error.
 *
 * @example
 * const run = await openRun({ delayMs: 1000, perHost: 1 })
 */
export function polite(run: Run): Stage<Job, Job> {
  const { loop, options, store, tally } = run

  return async function* (jobs) {
    const gate = new Gate(run)
    let draining = true
    const drain = async (): Promise<void> => {
      for await (const job of jobs) {
        ticketOf(job)?.assertOpen()
        store.frontier.add(entryOf(job, options))
      }
      draining = false
      loop.opened.notify()
    }
    drain().catch((error) => loop.fail(error))

    const isOver = async (): Promise<boolean> =>
      !draining && (loop.source === 'over' || loop.stopReason !== undefined || (await store.frontier.isDrained()))
    while (!loop.signal.aborted) {
      const opened = loop.opened.next()
      if (loop.stopReason) gate.shut()
      const [job, ticket] = gate.letOut() ?? []
      if (job && ticket) {
        tally.stages.polite++
        yield job
        ticket.release()
      } else if (await isOver()) {
        return
      } else if (loop.stopReason || !loop.primed || !(await gate.take())) {
        await opened
      }
    }
    loop.throwIfFailed()
  }
}
