// A store, with the few steps of a worker that the tests of stores need.
import { until } from '../../support/redis.js'

export const entry = (payload, more = {}) => ({ host: 'a', priority: 0, payload, key: payload, reach: 255, ...more })
export const payloads = (leases) => leases.map(({ payload }) => payload)

/** `open` gets the store's options. The store closes when the test of `context` ends. */
export async function openWorker(context, open, given = {}) {
  const heard = { wakes: 0, warnings: [], failures: [] }
  const store = await open({
    delayMs: 0,
    perHost: 100,
    scratch: false,
    fixed: {},
    wake: () => heard.wakes++,
    warn: (message) => heard.warnings.push(message),
    fail: (error) => heard.failures.push(error),
    ...given,
  })
  let closed: Promise<void>
  const close = () => {
    closed ??= store.close()
    return closed
  }
  context.onTestFinished(close)
  const { frontier } = store
  const checkpoint = (flushed = async () => {}) => store.checkpoint(flushed)

  /** Takes `count` leases as the gate does: after an empty answer, it asks again only when it is woken. */
  async function take(count = 1) {
    const leases = []
    while (leases.length < count) {
      const { wakes } = heard
      const taken = await frontier.take(count - leases.length)
      leases.push(...taken)
      if (taken.length === 0) await until(() => heard.wakes > wakes)
    }
    return leases
  }

  async function complete(leases) {
    for (const lease of leases) frontier.finish(lease)
    await checkpoint()
  }

  const add = (...entries) => {
    for (const one of entries.flat()) frontier.add(typeof one === 'string' ? entry(one) : one)
  }
  const drained = () => until(() => frontier.isDrained())
  return { ...store, heard, close, checkpoint, take, complete, add, drained }
}
